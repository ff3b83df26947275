"""The names that the Monitor module has from GSEOS 6 on."""

from Monitor import Monitor as TMonitor
from Monitor import MonitorError as TMonitorError

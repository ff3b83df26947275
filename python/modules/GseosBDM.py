"""The block manager."""

from umbilical_host import dispatch, engine

__all__ = ["EnableDataSource"]


def EnableDataSource(strName: str, bEnable: object) -> None:
    """Makes the scripts the station's data source under this name, or ends that.

    Blocks sent with bDataSource arrive only while they are; links and playback then deliver nothing.
    """
    dispatch.own_data_sources.add(strName)
    active = engine.call("enableDataSource", ValueError, name=strName, enabled=bool(bEnable))
    dispatch.data_source[:] = [active] if active in dispatch.own_data_sources else []

"""The script host's entry. Any Python can parse this file, so that one too old can say so."""

import sys

if sys.version_info < (3, 9):  # noqa: UP036
    sys.exit("it is Python " + sys.version.split()[0])

if sys.argv[1:] == ["check"]:
    from umbilical_host.checking import check_files

    check_files()
else:
    from umbilical_host.main import serve

    serve()

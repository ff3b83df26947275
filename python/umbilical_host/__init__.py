"""The script host. Scripts import the modules in ../modules; nothing in this package is public."""

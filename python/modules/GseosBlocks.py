"""Every block, by name in Blocks and by handle in BlocksByHandle.

Each entry has Block, Items and EnableSelect, and also acts as the block itself.
"""

from umbilical_host import blocks as _blocks

GBlockProps = _blocks.BlockProps
Blocks = _blocks.by_name
BlocksByHandle = _blocks.by_handle

"""Shape types: what can fill a block's box, and the solid that one block contributes."""

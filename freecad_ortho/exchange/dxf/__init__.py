"""DXF files: `document` writes entities on layers, and `sheets` a drawing with it."""

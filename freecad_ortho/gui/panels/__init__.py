"""Task panels. Each previews in an overlay, and changes the document only on OK."""

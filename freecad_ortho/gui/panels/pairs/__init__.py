"""Task panels for pairs and assemblies."""

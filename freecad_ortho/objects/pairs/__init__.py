"""The calls on feature pairs and assemblies."""

"""What a solid means: classes, findings, the machining view and recognition."""

"""From a document to the model's rules, and from a solution back to the document."""

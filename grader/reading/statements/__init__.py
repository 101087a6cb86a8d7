"""The second stage: from tokens to statements, each a value with the names that it was given, in their order."""

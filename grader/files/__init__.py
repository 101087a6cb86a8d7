"""Users' files on disk: opened as people save them, and written whole."""

"""The database: its tables, its migrations, and the connection to it."""

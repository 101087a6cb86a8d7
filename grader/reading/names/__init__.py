"""What the names on a sheet mean: a part, or an entry of one."""

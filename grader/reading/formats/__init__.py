"""One module for each format that answers are saved in. None runs or unpickles anything."""

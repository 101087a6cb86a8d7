"""What can go wrong in any topic: typical mistakes, misread data and broken laws."""

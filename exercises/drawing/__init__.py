"""SVG drawing for any topic. A point or a direction on the paper is a complex number, with y upwards."""

"""Vector figures of 3D scenes. Layers are projected, cut into parts, put in order and written as SVG or PDF."""

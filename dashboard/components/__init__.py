"""The parts that pages are made of: the frame, the 3D scene and the 2D plots."""

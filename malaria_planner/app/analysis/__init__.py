"""What a model says about itself: its equilibria, what moves it, and its equations, in plain words."""

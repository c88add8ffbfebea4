"""Where to open and how big: location and design with elastic demand."""

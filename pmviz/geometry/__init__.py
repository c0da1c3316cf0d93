"""The shapes, sizes and lines of a drawing, on which layout, rendering, metrics and export must agree."""

"""What `import pmviz` offers."""

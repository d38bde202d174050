"""The C++17 kernel of the chart search."""

"""The C++17 kernel of the spelling search."""

"""C++17 kernels for measured hot loops. Each has a typed stub and holds no policy."""

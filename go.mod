module github.com/hewn3d/hewn

go 1.26.0

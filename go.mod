module github.com/hewn3d/hewn

go 1.26.0

require (
	golang.org/x/image v0.48.0 // indirect
	golang.org/x/text v0.44.0 // indirect
)

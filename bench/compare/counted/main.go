// Command counted traces camera rays and then bounces with one kernel, and calls mark before and after
// each, so that an emulator can count their instructions. Its arguments are the kernel, and the files of
// the mesh and of each kind of ray. It writes the distances to standard output.
package main

import (
	"context"
	"encoding/binary"
	"log"
	"os"
	"runtime"
	"runtime/debug"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/format/stl"
	"github.com/hewn3d/hewn/raytrace"
)

//go:noinline
func mark() {}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func main() {
	runtime.LockOSThread()
	debug.SetGCPercent(-1)
	mesh := must(stl.Read(must(os.Open(os.Args[2]))))
	tracer := must(raytrace.New(context.Background(), []csg.Solid{csg.Mesh(mesh)}, raytrace.Options{Kernel: os.Args[1]}))
	for _, name := range os.Args[3:] {
		data := must(os.ReadFile(name))
		rays := make([][6]float32, len(data)/24)
		must(binary.Decode(data, binary.LittleEndian, rays))
		distances := make([]float32, len(rays))
		tracer.Distances(rays[:1], distances) // makes its working memory
		mark()
		tracer.Distances(rays, distances)
		mark()
		must(0, binary.Write(os.Stdout, binary.LittleEndian, distances))
	}
}

// Bsptable prints, for each closed OFF mesh named, the size and expected costs of its BSP tree beside those
// of a tree split by first faces: the table in docs/performance.md. It reports counts, so any machine gives the same.
//
//	go run ./bench/bsptable meshes/*.off
package main

import (
	"context"
	"fmt"
	"log"
	"math"
	"os"
	"path/filepath"
	"strings"

	"github.com/hewn3d/hewn/bsp"
	"github.com/hewn3d/hewn/format/off"
	"github.com/hewn3d/hewn/geom"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) < 2 {
		log.Fatal("usage: bsptable MESH.off...")
	}
	fmt.Println("| Mesh | Faces | Planes chosen by | Nodes | Nodes per face | Tree faces per face | Depth | Point | Line | Plane |")
	fmt.Println("|---|--:|---|--:|--:|--:|--:|--:|--:|--:|")
	for _, name := range os.Args[1:] {
		if err := printRows(name); err != nil {
			log.Fatalf("%s: %v", name, err)
		}
	}
}

func printRows(name string) error {
	file, err := os.Open(name)
	if err != nil {
		return err
	}
	defer file.Close()
	mesh, err := off.Read(file)
	if err != nil {
		return err
	}
	faces := float64(len(mesh.Triangles))
	heading := fmt.Sprintf("%s | %.0f | cost", strings.TrimSuffix(filepath.Base(name), ".off"), faces)
	for _, options := range []bsp.Options{{}, {FirstFace: true}} {
		tree, err := bsp.FromMesh(context.Background(), mesh, options)
		if err != nil {
			return err
		}
		if volume := tree.Volume(); math.Abs(volume/mesh.Volume()-1) > 1e-6 {
			return fmt.Errorf("the tree's volume is %g and the mesh's %g: do its shells overlap?", volume, mesh.Volume())
		}
		pieces := 0.0
		for range tree.NearToFar(geom.Vec3{}) {
			pieces++
		}
		stats, costs := tree.Stats(), tree.ExpectedCosts()
		fmt.Printf("| %s | %d | %.2f | %.2f | %d | %.1f | %.1f | %.0f |\n", heading,
			stats.Nodes, float64(stats.Nodes)/faces, pieces/faces, stats.Depth, costs.Point, costs.Line, costs.Plane)
		heading = "| | first face"
	}
	return nil
}

// Package instance serves the formats that place meshes many times.
package instance

import (
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/internal/solid/graph"
)

// Check returns an error if a file may not place meshes so many times, and otherwise counts
// their memory against the file's limit.
func Check(file *input.File, count float64) error {
	const bytesEach = 1 << 10
	if most := file.Limits().Nodes; count > float64(most) {
		return input.Exceeded("the number of instances", "nodes", most)
	}
	if file.Reserve(int64(count)*bytesEach) != nil {
		return input.Exceeded("the memory for instances", "bytes", file.Limits().Bytes)
	}
	return nil
}

// Join returns the triangles of placed meshes as one mesh.
func Join(solids []csg.Solid) *geom.Mesh {
	var parts []*geom.Mesh
	for _, solid := range solids {
		if core, place, _ := graph.Unwrap(graph.Of(solid)); core.Mesh != nil && place == geom.Identity() {
			parts = append(parts, core.Mesh)
		} else if core.Mesh != nil {
			parts = append(parts, core.Mesh.Transform(place))
		}
	}
	if len(parts) == 1 {
		return parts[0]
	}
	return geom.Join(parts...)
}

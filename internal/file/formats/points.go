package formats

import (
	"errors"
	"io"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/format/ply"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/meshio"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/internal/spatial/splat"
	"github.com/hewn3d/hewn/scene"
)

// pointsReader makes a row's read for a format that holds a point cloud.
func pointsReader(read func(io.Reader) (*geom.PointCloud, error)) reader {
	return func(o *opening, file *input.File) (*scene.Scene, error) {
		cloud, err := read(file)
		if err != nil {
			return nil, err
		}
		solid, err := csg.Points(o.ctx, cloud)
		if err != nil {
			return nil, err
		}
		return solidScene(file, solid)
	}
}

// readPLY reads a mesh, or a point cloud if the header promises no faces.
func readPLY(o *opening, file *input.File) (*scene.Scene, error) {
	s, err := meshReader(withoutAssets(ply.Read))(o, file)
	if errors.Is(err, meshio.ErrNoFaces) {
		return pointsReader(ply.ReadPoints)(o, file)
	}
	return s, err
}

// cloudOf returns the points of a scene that is one point cloud, in the order of its file.
func cloudOf(model *scene.Scene) (*geom.PointCloud, bool) {
	core, place, _ := graph.Unwrap(graph.Of(model.Union(0)))
	splats, ok := core.Caster.(*splat.Cloud)
	if !ok {
		return nil, false
	}
	if place == geom.Identity() {
		return splats.Source, true
	}
	cloud := &geom.PointCloud{Colors: splats.Source.Colors}
	for _, p := range splats.Source.Points {
		cloud.Points = append(cloud.Points, place.Point(p))
	}
	for _, n := range splats.Source.Normals {
		cloud.Normals = append(cloud.Normals, meshio.Direction(place.Normal(n)))
	}
	return cloud, true
}

func writePLYPoints(s *saving, w io.Writer, cloud *geom.PointCloud) error {
	return ply.WritePoints(w, cloud, ply.Options{Text: s.options.Text})
}

// pointsWriter makes a row's writeScene for a format that holds nothing but a point cloud.
func pointsWriter(name string, write func(io.Writer, *geom.PointCloud) error) func(*saving, io.Writer, *scene.Scene) error {
	return func(_ *saving, w io.Writer, model *scene.Scene) error {
		if cloud, ok := cloudOf(model); ok {
			return write(w, cloud)
		}
		return errors.New("only a point cloud can be written as " + name + "; choose a mesh format such as .ply")
	}
}

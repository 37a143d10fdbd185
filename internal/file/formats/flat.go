package formats

import (
	"io"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/format/dxf"
	"github.com/hewn3d/hewn/format/svg"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/planar"
	"github.com/hewn3d/hewn/scene"
)

func readSVG(o *opening, file *input.File) (planar.Region, error) {
	return svg.Read(o.ctx, file, svg.Options{Segments: func(float64) int { return 64 }})
}

func readDXF(o *opening, file *input.File) (planar.Region, error) {
	drawing, err := dxf.Read(file)
	if err != nil {
		return planar.Region{}, err
	}
	return drawing.Region(o.ctx, dxf.Options{})
}

// plateReader opens a drawing as a plate from height 0 to 1, so that its volume is its area.
func plateReader(read func(*opening, *input.File) (planar.Region, error)) reader {
	return func(o *opening, file *input.File) (*scene.Scene, error) {
		region, err := read(o, file)
		if err != nil {
			return nil, err
		}
		return scene.Of(csg.Extrude(csg.Flat(region), csg.Extrusion{Height: 1})), nil
	}
}

// shadowWriter writes the outline of a scene as seen from above.
func shadowWriter(write func(io.Writer, planar.Region) error) func(*saving, io.Writer, *scene.Scene) error {
	return func(s *saving, w io.Writer, model *scene.Scene) error {
		region, err := csg.Projection(model.Union(0)).Region(s.ctx, csg.Options{Tolerance: s.options.Tolerance})
		if err != nil {
			return err
		}
		return write(w, region)
	}
}

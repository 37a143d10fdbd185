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

func readSVG(o *opening, file *input.File) (*scene.Scene, error) {
	region, err := svg.Read(o.ctx, file, svg.Options{Segments: func(float64) int { return 64 }})
	if err != nil {
		return nil, err
	}
	return plate(region), nil
}

func readDXF(o *opening, file *input.File) (*scene.Scene, error) {
	drawing, err := dxf.Read(file)
	if err != nil {
		return nil, err
	}
	region, err := drawing.Region(o.ctx, dxf.Options{})
	if err != nil {
		return nil, err
	}
	result := plate(region)
	result.Unit = scene.Unit(drawing.Unit())
	return result, nil
}

// plate returns a drawing as a solid from height 0 to 1, so that its volume is its area.
func plate(region planar.Region) *scene.Scene {
	return scene.Of(csg.Extrude(csg.Flat(region), csg.Extrusion{Height: 1}))
}

// shadowOf returns the outline of a scene as seen from above.
func (s *saving) shadowOf(model *scene.Scene) (planar.Region, error) {
	return csg.Projection(model.Union(0)).Region(s.ctx, csg.Options{Tolerance: s.rescaledTolerance()})
}

func writeSVG(s *saving, w io.Writer, model *scene.Scene) error {
	region, err := s.shadowOf(model)
	if err != nil {
		return err
	}
	return svg.Write(w, region)
}

func writeDXF(s *saving, w io.Writer, model *scene.Scene) error {
	region, err := s.shadowOf(model)
	if err != nil {
		return err
	}
	return dxf.WriteWithUnit(w, region, float64(s.unit))
}

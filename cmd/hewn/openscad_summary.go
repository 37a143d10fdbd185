package main

import (
	"encoding/json"
	"io"
	"slices"
	"time"

	"github.com/hewn3d/hewn"
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/input"
)

// summary is what --summary reports, under OpenSCAD's names.
type summary struct {
	Geometry *geometrySummary `json:"geometry,omitempty"`
	Time     *timeSummary     `json:"time,omitempty"`
}

type geometrySummary struct {
	Dimensions int         `json:"dimensions"`
	Vertices   int         `json:"vertices,omitempty"`
	Facets     int         `json:"facets,omitempty"`
	Contours   int         `json:"contours,omitempty"`
	Area       float64     `json:"area,omitempty"`
	Box        *boxSummary `json:"bounding_box,omitempty"`
}

type boxSummary struct {
	Min  []float64 `json:"min"`
	Max  []float64 `json:"max"`
	Size []float64 `json:"size"`
}

type timeSummary struct {
	Milliseconds int64 `json:"total"`
}

// summarize gives the report that --summary and --summary-file ask for.
func (c *openscadCommand) summarize(j *job, elapsed time.Duration) (err error) {
	wants := func(what string) bool { return slices.Contains(c.Summary, what) || slices.Contains(c.Summary, "all") }
	var report summary
	if wants("time") {
		report.Time = &timeSummary{elapsed.Milliseconds()}
	}
	if wants("geometry") || wants("bounding-box") || wants("area") {
		report.Geometry, err = c.geometry(j)
		if err != nil {
			return inFile(c.Input, err)
		}
	}
	if c.SummaryFile != "" {
		return j.write(c.SummaryFile, func(w io.Writer) error { return json.NewEncoder(w).Encode(report) })
	}
	if report == (summary{}) {
		return nil
	}
	text, err := json.Marshal(report)
	j.notef("%s", text)
	return err
}

// geometry measures the model as the last output has it: in the plane if that is a drawing.
func (c *openscadCommand) geometry(j *job) (*geometrySummary, error) {
	options := j.openOptions()
	options.Echo, options.Warn = nil, nil
	s, err := hewn.Open(j.ctx, c.Input, options)
	if err != nil {
		return nil, err
	}
	if ending := input.Ending(c.Outputs[len(c.Outputs)-1]); ending == ".svg" || ending == ".dxf" {
		region, err := csg.Projection(s.Union(0)).Region(j.ctx, csg.Options{})
		if err != nil || region.IsEmpty() {
			return &geometrySummary{Dimensions: 2}, err
		}
		box := geom.Box{Min: region.Bounds().Min.WithZ(0), Max: region.Bounds().Max.WithZ(0)}
		return &geometrySummary{Dimensions: 2, Contours: len(region.Loops()), Area: region.Area(), Box: summarizeBox(box, 2)}, nil
	}
	solid, err := csg.ToBrep(j.ctx, s.Union(0), csg.Options{})
	if err != nil || solid.Bounds().IsEmpty() {
		return &geometrySummary{Dimensions: 3}, err
	}
	mesh := solid.Mesh()
	return &geometrySummary{Dimensions: 3, Vertices: len(mesh.Vertices), Facets: len(mesh.Triangles), Box: summarizeBox(solid.Bounds(), 3)}, nil
}

func summarizeBox(box geom.Box, dimensions int) *boxSummary {
	list := func(v geom.Vec3) []float64 { return []float64{v.X, v.Y, v.Z}[:dimensions] }
	return &boxSummary{list(box.Min), list(box.Max), list(box.Size())}
}

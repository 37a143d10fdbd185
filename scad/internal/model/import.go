package model

import (
	"cmp"
	"fmt"
	"math"
	"regexp"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/format/dxf"
	"github.com/hewn3d/hewn/format/obj"
	"github.com/hewn3d/hewn/format/off"
	"github.com/hewn3d/hewn/format/ply"
	"github.com/hewn3d/hewn/format/stl"
	"github.com/hewn3d/hewn/format/svg"
	"github.com/hewn3d/hewn/format/threemf"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/planar"
	"github.com/hewn3d/hewn/scad/internal/eval"
	"github.com/hewn3d/hewn/scad/internal/source"
	"github.com/hewn3d/hewn/scad/internal/syntax"
	"github.com/hewn3d/hewn/scad/internal/tree"
	"github.com/hewn3d/hewn/scad/internal/value"
)

// svgCurveSegments is the least number of facets in a Bézier curve of a drawing.
const svgCurveSegments = 20

// failed tells whether there is an error. A missing or broken file only leaves its shape out.
func (b *Builder) failed(n *tree.Node, err error) bool {
	if err == nil {
		return false
	}
	b.check(n, b.ctx.Err())
	if source.IsRefusal(err) {
		b.check(n, err)
	}
	b.warnf(n, "%v; the shape is left out", err)
	return true
}

// asset returns the file that an argument names, or nil.
func (b *Builder) asset(n *tree.Node, name value.Value) *input.File {
	if name.Text() == "" {
		b.warnf(n, "no file is named, so the shape is left out")
		return nil
	}
	file, err := b.files.Asset(n.Pos, name.Text())
	if b.failed(n, err) {
		return nil
	}
	return file
}

func (b *Builder) imported(n *tree.Node) Shape {
	name := n.Arg("file")
	if name.IsUndef() {
		name = n.Arg("filename")
	}
	file := b.asset(n, name)
	if file == nil {
		return Shape{}
	}
	var s Shape
	switch ending := cmp.Or(map[*tree.Op]string{tree.ImportSTL: ".stl", tree.ImportOFF: ".off", tree.ImportDXF: ".dxf"}[n.Op], file.Ending()); ending {
	case ".dxf":
		s.Flat = b.drawing(n, file)
	case ".svg":
		return Shape{Flat: b.picture(n, file)}
	default:
		var known bool
		s.Solid, known = b.imports[file]
		if !known {
			s.Solid = b.readSolid(n, file, ending)
			b.imports[file] = s.Solid
		}
	}
	if !isOn(n.Arg("center")) {
		return s
	}
	if !b.files.Dialect.Is2025 {
		b.part(n, "centres this import")
		return s
	}
	middle := s.Flat.Bounds().Center().WithZ(0)
	if s.isSolid() {
		middle = s.Solid.Bounds().Center()
	} else if !s.isFlat() {
		return s
	}
	return b.transformed(n, s, geom.Translate(middle.Neg()))
}

var pageInPercent = regexp.MustCompile(`<svg[^>]*\s(width|height)="[^"]*%"`)

// picture returns the shapes of an SVG file. 2021.01 takes them all, and gives each curve a fixed number of facets.
func (b *Builder) picture(n *tree.Node, file *input.File) planar.Region {
	options := svg.Options{OpenSCAD: true, Center: isOn(n.Arg("center"))}
	if dpi := number(n.Arg("dpi"), 0); dpi >= 0.001 {
		options.DPI = dpi
	}
	switch layer := cmp.Or(n.Arg("layer").Text(), n.Arg("layername").Text()); {
	case b.files.Dialect.Is2025:
		options.ID, options.Layer, options.Segments = n.Arg("id").Text(), layer, b.segmentsFor(n)
		options.PercentOfViewBox = true
		options.CurveSegments = int(min(max(n.Facets.Number, 1), math.MaxUint16))
	case pageInPercent.Match(file.Data):
		b.part(n, "scales this drawing by dpi, as its size is in percent")
	case layer != "":
		b.part(n, "imports only this layer")
	case n.Facets.Number > svgCurveSegments:
		b.part(n, "applies $fn to the curves of this drawing")
	}
	region, err := svg.Read(b.ctx, file, options)
	if b.failed(n, err) {
		return planar.Region{}
	}
	return region
}

func (b *Builder) readSolid(n *tree.Node, file *input.File, ending string) csg.Solid {
	var mesh *geom.Mesh
	var err error
	switch ending {
	case ".stl":
		mesh, err = stl.Read(file)
	case ".off":
		mesh, err = off.Read(file)
	case ".ply":
		mesh, err = ply.Read(file, nil)
	case ".obj":
		mesh, err = obj.Read(file, nil)
	case ".3mf":
		build, err := threemf.Read(file)
		if b.failed(n, err) {
			return csg.Solid{}
		}
		return build.Union(0)
	default:
		err = fmt.Errorf("%s is none of STL, OFF, OBJ, PLY, 3MF, SVG and DXF", file.Name)
	}
	if b.failed(n, err) {
		return csg.Solid{}
	}
	// The model's own colours are the ones that count.
	return b.enclosed(n, &geom.Mesh{Vertices: mesh.Vertices, Triangles: mesh.Triangles})
}

func (b *Builder) segmentsFor(n *tree.Node) func(radius float64) int {
	return func(radius float64) int { return b.circleSegments(n, radius) }
}

func (b *Builder) readDrawing(file *input.File) (d *dxf.Drawing, err error) {
	if b.drawings[file] == nil {
		b.drawings[file], err = dxf.Read(file)
	}
	return b.drawings[file], err
}

// drawing returns a layer of a DXF file.
func (b *Builder) drawing(n *tree.Node, file *input.File) planar.Region {
	d, err := b.readDrawing(file)
	if b.failed(n, err) {
		return planar.Region{}
	}
	options := dxf.Options{OpenSCAD: true, Layer: n.Arg("layer").Text(), Segments: b.segmentsFor(n)}
	if n.Op.Childless {
		options.Layer = cmp.Or(options.Layer, n.Arg("layername").Text())
	}
	options.Origin = b.vector(n, n.Arg("origin"), geom.Vec3{}).XY()
	if scale := number(n.Arg("scale"), 0); scale > 0 && n.Op != tree.LinearExtrude && n.Op != tree.DXFLinearExtrude {
		options.Scale = scale
	}
	region, err := d.Region(b.ctx, options)
	if b.failed(n, err) {
		return planar.Region{}
	}
	return region
}

// Measure answers dxf_dim and dxf_cross.
func (b *Builder) Measure(at syntax.Pos, query eval.DrawingQuery) (value.Value, error) {
	file, err := b.files.Asset(at, query.File)
	var d *dxf.Drawing
	if err == nil {
		d, err = b.readDrawing(file)
	}
	options := dxf.Options{OpenSCAD: true, Layer: query.Layer, Origin: geom.V2(query.Origin[0], query.Origin[1]), Scale: query.Scale}
	switch {
	case source.IsRefusal(err):
		return value.Undef(), err
	case err != nil:
		b.files.Warn(at, err.Error())
	case query.Cross:
		if p, ok := d.Cross(options); ok {
			return value.Numbers(p.X, p.Y), nil
		}
		b.files.Warn(at, fmt.Sprintf("%s has no cross on the layer %q", query.File, query.Layer))
	default:
		if x, ok := d.Dimension(query.Name, options); ok {
			return value.Number(x), nil
		}
		b.files.Warn(at, fmt.Sprintf("%s has no dimension %q on the layer %q", query.File, query.Name, query.Layer))
	}
	return value.Undef(), nil
}

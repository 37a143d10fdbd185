package tree

import "strings"

// Op is a built-in module that makes or changes geometry.
type Op struct {
	Name string
	// Params lists the parameters. The first Positional of them may be given without a name.
	Params     []string
	Positional int
	// Faceted tells whether the result depends on $fn, $fa and $fs.
	Faceted bool
	// Source tells whether the module makes a shape of its own, which takes $material.
	Source bool
	// Childless modules ignore their children.
	Childless bool
}

type traits uint8

const (
	faceted traits = 1 << iota
	source
	childless
	// since2025 marks a module that only the 2025 snapshots have, or have in this form.
	since2025
	// notCalled marks what no statement calls.
	notCalled
	primitive = source | childless
)

var ops, ops2025 = map[string]*Op{}, map[string]*Op{}

// define adds a module. In the signature, the parameters after a semicolon need their names.
func define(name, signature string, t traits) *Op {
	positional, named, _ := strings.Cut(signature, ";")
	op := &Op{
		Name: name, Params: strings.Fields(positional + named), Positional: len(strings.Fields(positional)),
		Faceted: t&faceted != 0, Source: t&source != 0, Childless: t&childless != 0,
	}
	switch {
	case t&since2025 != 0:
		ops2025[name] = op
	case t&notCalled == 0:
		ops[name] = op
	}
	return op
}

// Lookup returns the built-in module with the given name, or nil.
func Lookup(name string, is2025 bool) *Op {
	if op := ops2025[name]; op != nil && is2025 {
		return op
	}
	return ops[name]
}

// The built-in modules.
var (
	Cube       = define("cube", "size center", primitive)
	Sphere     = define("sphere", "r; d", primitive|faceted)
	Cylinder   = define("cylinder", "h r1 r2 center; r d d1 d2", primitive|faceted)
	Polyhedron = define("polyhedron", "points faces convexity; triangles", primitive)
	Square     = define("square", "size center", primitive)
	Circle     = define("circle", "r; d", primitive|faceted)
	Polygon    = define("polygon", "points paths convexity", primitive)
	Text       = define("text", "text size font; halign valign spacing direction language script", primitive|faceted)
	Surface    = define("surface", "file center convexity; invert", primitive)
	Import     = define("import", importSignature, primitive|faceted)
	ImportSTL  = define("import_stl", importSignature, primitive|faceted)
	ImportOFF  = define("import_off", importSignature, primitive|faceted)
	ImportDXF  = define("import_dxf", importSignature, primitive|faceted)

	Group        = define("group", "", 0)
	Union        = define("union", "", 0)
	Difference   = define("difference", "", 0)
	Intersection = define("intersection", "", 0)
	Render       = define("render", "convexity", 0)
	Color        = define("color", "c alpha", 0)

	Translate  = define("translate", "v", 0)
	Rotate     = define("rotate", "a v", 0)
	Scale      = define("scale", "v", 0)
	Mirror     = define("mirror", "v", 0)
	MultMatrix = define("multmatrix", "m", 0)
	Resize     = define("resize", "newsize auto convexity", 0)

	Offset           = define("offset", "r; delta chamfer", source|faceted)
	Hull             = define("hull", "", source)
	Minkowski        = define("minkowski", "convexity", source)
	Projection       = define("projection", "cut; convexity", source)
	LinearExtrude    = define("linear_extrude", linearSignature, source|faceted)
	RotateExtrude    = define("rotate_extrude", rotateSignature, source|faceted)
	DXFLinearExtrude = define("dxf_linear_extrude", linearSignature, source|faceted)
	DXFRotateExtrude = define("dxf_rotate_extrude", rotateSignature, source|faceted)

	Fill              = define("fill", "", source|since2025)
	Roof              = define("roof", "method convexity", source|faceted|since2025)
	Import2025        = define("import", importSignature+" id", primitive|faceted|since2025)
	LinearExtrude2025 = define("linear_extrude", "height v scale center twist slices segments convexity h", source|faceted|since2025)
	RotateExtrude2025 = define("rotate_extrude", "angle start convexity a", source|faceted|since2025)
	Text2025          = define("text", text2025Signature, primitive|faceted|since2025)

	// List holds nodes that a lazy union keeps apart. It is never the child of another.
	List = define("list", "", notCalled)
	// TextMetrics and FontMetrics are functions.
	TextMetrics = define("textmetrics", text2025Signature, notCalled)
	FontMetrics = define("fontmetrics", "size font", notCalled)
)

const text2025Signature = "text size font direction language script halign valign spacing"

// The extrusions once read their profile from a file, and their parameters still come in that order.
const (
	importSignature = "file layer convexity origin scale; width height filename layername center dpi"
	linearSignature = "file layer height origin scale center twist slices; convexity h segments"
	rotateSignature = "file layer origin scale; angle start convexity"
)

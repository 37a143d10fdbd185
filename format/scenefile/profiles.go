package scenefile

import (
	"slices"
	"strings"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/planar"
)

var (
	aProfile = &schema{Ref: "#/$defs/profile"}
	aPoint   = tupleOf(2, aNumber)
	joins    = []string{planar.Round: "round", planar.Mitre: "mitre", planar.Chamfer: "chamfer"}

	rectangleForm = form{"a rectangle", []key{
		required("size", either(tupleOf(2, aLength), aLength), "The lengths of the sides."),
		optional("center", aPoint, "The middle; [0, 0] by default."),
	}}
	circleForm = form{"a circle", []key{
		required("radius", aLength, "The radius."),
		optional("center", aPoint, "The centre; [0, 0] by default."),
		optional("segments", &schema{Type: "integer", Minimum: new(3.0)}, "Makes a regular polygon with so many sides."),
	}}
	sliceForm = form{"a slice", []key{
		required("of", aShape, "The shape that is cut."),
		optional("z", aNumber, "The height of the cut; 0 by default."),
	}}
	offsetForm = form{"an offset", []key{
		required("of", aProfile, "The profile that is grown."),
		required("by", aNumber, "The distance; negative to shrink."),
		optional("join", aWord(joins), "The shape of the corners; round by default."),
	}}

	// A profile has one of profileKinds, and perhaps a transform.
	profileKinds = form{"a profile", []key{
		optional("polygon", listOf(aPoint), "The corners in order. Where it crosses itself, every other layer is filled."),
		optional("rectangle", rectangleForm.schema(), "A rectangle along the axes."),
		optional("circle", circleForm.schema(), "A disc or a regular polygon."),
		optional("projection", aShape, "The shadow of a shape on the XY plane."),
		optional("slice", sliceForm.schema(), "The section of a shape at a height."),
		optional("offset", offsetForm.schema(), "A profile, grown or shrunk."),
		optional("union", listOf(aProfile), "What lies in any of the profiles."),
		optional("intersection", listOf(aProfile), "What lies in all of the profiles."),
		optional("difference", listOf(aProfile), "The first profile, less the others."),
		optional("hull", listOf(aProfile), "The least convex profile that holds the profiles."),
		optional("minkowski", listOf(aProfile), "The first profile, with the others drawn around each of its points."),
	}}
	profileForm = form{"a profile", append(slices.Clone(profileKinds.keys),
		optional("transform", listOf(stepForm.choiceSchema()), "Steps as for a shape; Z plays no part."))}

	profileOperations = map[string]func(csg.Profile, ...csg.Profile) csg.Profile{
		"union": csg.Profile.Union, "intersection": csg.Profile.Intersection, "difference": csg.Profile.Difference,
		"hull": csg.Profile.Hull, "minkowski": csg.Profile.Minkowski,
	}
)

func profileSchema() *schema {
	s := profileForm.schema()
	for _, name := range profileKinds.names() {
		s.OneOf = append(s.OneOf, &schema{Required: []string{name}})
	}
	return s
}

func (d *decoder) profile(n *node) csg.Profile {
	// Aliases are read afresh each time, and a profile costs more than a solid.
	if !d.fields(n, &profileForm) || !d.spend(n, 64) {
		return csg.Profile{}
	}
	kinds := slices.DeleteFunc(profileKinds.names(), func(name string) bool { return n.get(name) == nil })
	if len(kinds) != 1 {
		d.fail(n, "a profile has exactly one of: %s", strings.Join(profileKinds.names(), ", "))
		return csg.Profile{}
	}
	d.depth++
	if d.depth > d.file.Limits().Nesting {
		d.fail(n, "%w", tooDeep(d.file))
	}
	p := d.bareProfile(kinds[0], n.get(kinds[0]))
	d.depth--
	if steps := n.get("transform"); steps != nil {
		p = p.Transform(d.transform(steps))
	}
	return p
}

func (d *decoder) bareProfile(kind string, n *node) csg.Profile {
	switch {
	case kind == "polygon":
		return d.polygon(n)
	case kind == "rectangle" && d.fields(n, &rectangleForm):
		center, half := d.planePoint(n.get("center")), d.planeFactors(n.get("size")).Scale(0.5)
		return csg.Flat(planar.Rectangle(geom.Rect{Min: center.Sub(half), Max: center.Add(half)}))
	case kind == "circle" && d.fields(n, &circleForm):
		center, radius, segments := d.planePoint(n.get("center")), d.length(n.get("radius"), 0), d.count(n.get("segments"), maxSteps)
		if segments == 0 || !d.spend(n, segments) {
			return csg.Disc(center, radius)
		} else if segments < 3 {
			d.fail(n.get("segments"), "a circle needs at least 3 segments")
		}
		return csg.Flat(planar.Circle(center, radius, segments))
	case kind == "projection":
		return csg.Projection(d.solid(n))
	case kind == "slice" && d.fields(n, &sliceForm):
		return csg.Slice(d.solid(n.get("of")), d.number(n.get("z"), 0))
	case kind == "offset" && d.fields(n, &offsetForm):
		join := max(0, slices.Index(joins, d.word(n.get("join"), "join", joins)))
		return d.profile(n.get("of")).Offset(d.number(n.get("by"), 0), planar.OffsetOptions{Join: planar.Join(join)})
	}
	var operands []csg.Profile
	items := d.list(n, "a list of profiles")
	for i := range items {
		operands = append(operands, d.profile(&items[i]))
	}
	if len(operands) == 0 {
		return csg.Profile{}
	}
	return profileOperations[kind](operands[0], operands[1:]...)
}

func (d *decoder) polygon(n *node) csg.Profile {
	items := d.list(n, "a list of corners, such as [[0, 0], [1, 0], [0, 1]]")
	if len(items) < 3 {
		d.fail(n, "a polygon needs at least 3 corners")
	}
	corners := make([]geom.Vec2, len(items))
	for i := range items {
		corners[i] = d.planePoint(&items[i])
	}
	if !d.spend(n, 4*len(items)) {
		return csg.Profile{}
	}
	region, err := planar.Fill(d.ctx, planar.EvenOdd, corners)
	if err != nil {
		d.failIn(n, err)
	}
	return csg.Flat(region)
}

// planePoint returns a point of the plane. The default is the origin.
func (d *decoder) planePoint(n *node) geom.Vec2 {
	if !d.tuple(n, 2, "two numbers, [x, y]") {
		return geom.Vec2{}
	}
	return geom.V2(d.number(&n.items[0], 0), d.number(&n.items[1], 0))
}

// planeFactors returns two lengths, which may be given as one.
func (d *decoder) planeFactors(n *node) geom.Vec2 {
	if n.kind == numberNode {
		return geom.V2(1, 1).Scale(d.length(n, 1))
	}
	if !d.tuple(n, 2, "one number, or two as [x, y]") {
		return geom.V2(1, 1)
	}
	return geom.V2(d.length(&n.items[0], 1), d.length(&n.items[1], 1))
}

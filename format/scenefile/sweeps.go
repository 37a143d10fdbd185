package scenefile

import (
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
)

// maxSteps bounds the slices or segments of a sweep.
const maxSteps = 1 << 20

var profileKey = required("profile", aProfile, "The flat shape that is swept.")

var sweptKinds = []shapeKind{
	primitive("extrude", "A profile swept from the XY plane along Z.", (*decoder).extrude, profileKey,
		required("height", aNumber, "The Z of the far end."),
		optional("twist", aNumber, "How far the far end is turned, in degrees counter-clockwise."),
		optional("scale", either(tupleOf(2, aLength), aLength), "The size of the far end along X and Y; 0 makes a point."),
		optional("slices", aCount, "The number of steps; by default as many as the tolerance asks for.")),
	primitive("revolve", "A profile swept about Z. Its X is the radius and its Y the height.", (*decoder).revolve, profileKey,
		optional("degrees", aRange(-360, 360), "How far it turns, counter-clockwise; 360 by default."),
		optional("start", aNumber, "Where it starts, in degrees from +X."),
		optional("segments", aCount, "The number of steps; by default as many as the tolerance asks for.")),
	primitive("sweep", "A profile swept along a path.", (*decoder).sweep, profileKey,
		required("path", listOf(aVector), "The points that the profile's origin passes through."),
		optional("closed", aBoolean, "Whether the last point is joined to the first."),
		optional("up", aVector, "The way the profile's Y points at the start; [0, 0, 1] by default."),
		optional("twist", aNumber, "How far the profile turns along the path, in degrees."),
		optional("scales", listOf(aLength), "The profile's size at each point.")),
	operation("hull", "The least convex shape that holds the shapes.", csg.Hull),
	operation("minkowski", "The first shape, with the others drawn around each of its points.", csg.Minkowski),
}

func (d *decoder) extrude(n *node) csg.Solid {
	scale := geom.V2(1, 1)
	if given := n.get("scale"); given != nil {
		scale = d.planeFactors(given)
	}
	return csg.Extrude(d.profile(n.get("profile")), csg.Extrusion{
		Height: d.number(n.get("height"), 0), Twist: d.number(n.get("twist"), 0), Scale: &scale, Slices: d.count(n.get("slices"), maxSteps),
	})
}

func (d *decoder) revolve(n *node) csg.Solid {
	profile, degrees := d.profile(n.get("profile")), d.between(n.get("degrees"), 360, -360, 360)
	if degrees == 0 {
		return csg.Solid{}
	}
	return csg.Revolve(profile, csg.Revolution{Start: d.number(n.get("start"), 0), Degrees: degrees, Segments: d.count(n.get("segments"), maxSteps)})
}

func (d *decoder) sweep(n *node) csg.Solid {
	path := csg.Path{Closed: d.boolean(n.get("closed"), false), Up: d.vector(n.get("up"), geom.Vec3{}), Twist: d.number(n.get("twist"), 0)}
	points, scales := d.list(n.get("path"), "a list of points"), d.list(n.get("scales"), "a list of numbers")
	for i := range points {
		path.Points = append(path.Points, d.vector(&points[i], geom.Vec3{}))
	}
	for i := range scales {
		path.Scales = append(path.Scales, d.length(&scales[i], 1))
	}
	return csg.Sweep(d.profile(n.get("profile")), path)
}

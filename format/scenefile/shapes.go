package scenefile

import (
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
)

// primitive returns a kind of shape whose value is a mapping with the given keys.
func primitive(name, doc string, read func(*decoder, *node) csg.Solid, keys ...key) shapeKind {
	f := &form{"a " + name, keys}
	return shapeKind{optional(name, f.schema(), doc), func(d *decoder, n *node) csg.Solid {
		if !d.fields(n, f) {
			return csg.Solid{}
		}
		return read(d, n)
	}}
}

// operation returns a kind of shape whose value is a list of shapes.
func operation(name, doc string, combine func(...csg.Solid) csg.Solid) shapeKind {
	return shapeKind{optional(name, listOf(aShape), doc), func(d *decoder, n *node) csg.Solid { return combine(d.solids(n)...) }}
}

var (
	fromKey = required("from", aVector, "The centre of one end.")
	toKey   = required("to", aVector, "The centre of the other end.")
)

var primitiveKinds = []shapeKind{
	primitive("box", "A box along the axes, by min and max or by size.", (*decoder).box,
		optional("min", aVector, "The least corner."), optional("max", aVector, "The greatest corner."),
		optional("size", either(aVector, aLength), "The lengths of the sides."),
		optional("center", aVector, "The middle of a box given by size; [0, 0, 0] by default.")),
	primitive("sphere", "A ball.", (*decoder).sphere,
		required("radius", aLength, "The radius."), optional("center", aVector, "The centre; [0, 0, 0] by default.")),
	primitive("cylinder", "A round bar.", (*decoder).cylinder, fromKey, toKey, required("radius", aLength, "The radius.")),
	primitive("cone", "A round bar that tapers.", (*decoder).cone,
		fromKey, toKey, required("radius", tupleOf(2, aLength), "The radii at the two ends.")),
	primitive("torus", "A ring around the Z axis.", (*decoder).torus,
		required("major", aLength, "The radius of the ring."), required("minor", aLength, "The radius of its tube.")),
	primitive("halfspace", "The points p where normal . p <= offset.", (*decoder).halfspace,
		required("normal", aVector, "The direction that points out."), optional("offset", aNumber, "0 by default.")),
}

var booleanKinds = []shapeKind{
	operation("union", "What lies in any of the shapes.", csg.Union),
	operation("intersection", "What lies in all of the shapes.", csg.Intersection),
	operation("difference", "The first shape, less the others.", func(solids ...csg.Solid) csg.Solid {
		if len(solids) == 0 {
			return csg.Solid{}
		}
		return csg.Difference(solids[0], solids[1:]...)
	}),
}

func (d *decoder) box(n *node) csg.Solid {
	least, greatest, size := n.get("min"), n.get("max"), n.get("size")
	switch {
	case size != nil && least == nil && greatest == nil:
		center, half := d.vector(n.get("center"), geom.Vec3{}), d.factors(size).Scale(0.5)
		if half != half.Abs() {
			d.fail(size, "a box's size cannot be negative")
		}
		return csg.Box(center.Sub(half), center.Add(half))
	case least == nil || greatest == nil || len(n.items) > 4:
		d.fail(n, `a box needs either "min" and "max", or "size" and perhaps "center"`)
	}
	box := geom.Box{Min: d.vector(least, geom.Vec3{}), Max: d.vector(greatest, geom.Vec3{})}
	if d.err == nil && box.IsEmpty() {
		d.fail(greatest, `a box's "max" cannot be less than its "min" along any axis`)
	}
	return csg.Box(box.Min, box.Max)
}

func (d *decoder) sphere(n *node) csg.Solid {
	return csg.Sphere(d.vector(n.get("center"), geom.Vec3{}), d.length(n.get("radius"), 0))
}

func (d *decoder) cylinder(n *node) csg.Solid {
	from, to := d.ends(n)
	return csg.Cylinder(from, to, d.length(n.get("radius"), 0))
}

func (d *decoder) cone(n *node) csg.Solid {
	from, to := d.ends(n)
	radii := n.get("radius")
	if !d.tuple(radii, 2, "the radii at the two ends, such as [1, 0]") {
		return csg.Solid{}
	}
	return csg.Cone(from, to, d.length(&radii.items[0], 0), d.length(&radii.items[1], 0))
}

func (d *decoder) ends(n *node) (from, to geom.Vec3) {
	from, to = d.vector(n.get("from"), from), d.vector(n.get("to"), to)
	if from == to {
		d.fail(n, `"from" and "to" are the same point; move one of them`)
	}
	return from, to
}

func (d *decoder) torus(n *node) csg.Solid {
	return csg.Torus(d.length(n.get("major"), 0), d.length(n.get("minor"), 0))
}

func (d *decoder) halfspace(n *node) csg.Solid {
	return csg.Halfspace(d.direction(n.get("normal")), d.number(n.get("offset"), 0))
}

package geom

import "math"

// Box is a closed axis-aligned box. It is empty if Min exceeds Max along an axis, and it may be
// infinite. The zero value holds the origin; BoxOf() is the empty box.
type Box struct{ Min, Max Vec3 }

// BoxOf returns the least box that holds the points; with none, an empty one.
func BoxOf(points ...Vec3) Box {
	inf := math.Inf(1)
	b := Box{Vec3{inf, inf, inf}, Vec3{-inf, -inf, -inf}}
	for _, p := range points {
		b = b.Extend(p)
	}
	return b
}

// AllSpace returns the box that holds every point.
func AllSpace() Box {
	empty := BoxOf()
	return Box{empty.Max, empty.Min}
}

// IsEmpty reports whether b holds no point.
func (b Box) IsEmpty() bool {
	return !(b.Min.X <= b.Max.X && b.Min.Y <= b.Max.Y && b.Min.Z <= b.Max.Z)
}

// IsFinite reports whether b is bounded and not empty.
func (b Box) IsFinite() bool { return b.Min.IsFinite() && b.Max.IsFinite() && !b.IsEmpty() }

// Size returns the lengths of the sides.
func (b Box) Size() Vec3 { return b.Max.Sub(b.Min) }

// Center returns the middle of b.
func (b Box) Center() Vec3 { return b.Min.Add(b.Max).Scale(0.5) }

// Volume returns the volume, which is 0 for an empty box.
func (b Box) Volume() float64 {
	if b.IsEmpty() {
		return 0
	}
	s := b.Size()
	return s.X * s.Y * s.Z
}

// Corner returns corner i of 8. Bits 0, 1 and 2 of i choose Max along X, Y and Z.
func (b Box) Corner(i int) Vec3 {
	p := b.Min
	if i&1 != 0 {
		p.X = b.Max.X
	}
	if i&2 != 0 {
		p.Y = b.Max.Y
	}
	if i&4 != 0 {
		p.Z = b.Max.Z
	}
	return p
}

// Octant returns the eighth of b that touches Corner(i).
func (b Box) Octant(i int) Box {
	middle := b.Center()
	return Box{Box{b.Min, middle}.Corner(i), Box{middle, b.Max}.Corner(i)}
}

// Extend returns the least box that holds b and p.
func (b Box) Extend(p Vec3) Box { return Box{b.Min.Min(p), b.Max.Max(p)} }

// Union returns the least box that holds b and c.
func (b Box) Union(c Box) Box { return Box{b.Min.Min(c.Min), b.Max.Max(c.Max)} }

// Intersect returns the points that b and c share.
func (b Box) Intersect(c Box) Box {
	if both := (Box{b.Min.Max(c.Min), b.Max.Min(c.Max)}); !both.IsEmpty() {
		return both
	}
	return BoxOf()
}

// Grow returns b with every face moved outward by margin.
func (b Box) Grow(margin float64) Box {
	m := Vec3{margin, margin, margin}
	return Box{b.Min.Sub(m), b.Max.Add(m)}
}

// Contains reports whether p lies in b or on its boundary.
func (b Box) Contains(p Vec3) bool {
	return b.Min.X <= p.X && p.X <= b.Max.X && b.Min.Y <= p.Y && p.Y <= b.Max.Y && b.Min.Z <= p.Z && p.Z <= b.Max.Z
}

// Overlaps reports whether b and c share a point.
func (b Box) Overlaps(c Box) bool {
	return b.Min.X <= c.Max.X && c.Min.X <= b.Max.X &&
		b.Min.Y <= c.Max.Y && c.Min.Y <= b.Max.Y &&
		b.Min.Z <= c.Max.Z && c.Min.Z <= b.Max.Z
}

// Nearest returns the point of b that is nearest to p.
func (b Box) Nearest(p Vec3) Vec3 { return p.Max(b.Min).Min(b.Max) }

// Clip returns the values of t, negative ones too, for which r.At(t) lies in b.
func (b Box) Clip(r Ray) Interval {
	span := Interval{math.Inf(-1), math.Inf(1)}
	span = clipSlab(span, b.Min.X-r.Origin.X, b.Max.X-r.Origin.X, r.Dir.X)
	span = clipSlab(span, b.Min.Y-r.Origin.Y, b.Max.Y-r.Origin.Y, r.Dir.Y)
	return clipSlab(span, b.Min.Z-r.Origin.Z, b.Max.Z-r.Origin.Z, r.Dir.Z)
}

// clipSlab narrows span to low <= t*dir <= high. A ray along a face gives 0 * Inf, and the
// comparisons pass over that NaN.
func clipSlab(span Interval, low, high, dir float64) Interval {
	inverse := 1 / dir
	if inverse < 0 {
		low, high = high, low
	}
	if t := low * inverse; t > span.Min {
		span.Min = t
	}
	if t := high * inverse; t < span.Max {
		span.Max = t
	}
	if span.Min > math.MaxFloat64 || span.Max < -math.MaxFloat64 {
		return Interval{math.Inf(1), math.Inf(-1)}
	}
	return span
}

// Package tolerance holds the distances and angles below which Hewn takes two things to be the same.
//
// Rounding moves a float64 by up to [Roundoff] of its size, so the error of a computed place grows
// with its distance from the origin, and not with the size of the shape. Most tolerances are therefore
// shares of the [Magnitude] of the coordinates. They form a ladder, each step derived from the one
// below, and are powers of two, so that applying one rounds nothing.
//
// The error bound of a single exact predicate is no tolerance, and stands beside its proof.
package tolerance

import "github.com/hewn3d/hewn/geom"

// Roundoff is the unit roundoff of float64: the greatest relative error of one operation.
const Roundoff = 0x1p-53

// Relative is a distance as a share of the magnitude of the coordinates around it.
type Relative float64

// The ladder of relative distances, from the finest.
const (
	// Sum bounds the error of a dot product or a sum of a few terms: up to 8 roundings.
	Sum Relative = 8 * Roundoff
	// Transform bounds the error of a point under one affine map, or on a ray: four sums.
	Transform = 4 * Sum
	// Chain bounds the error of a point under a product of maps, such as nested rotations.
	Chain = 4 * Transform
	// Plane bounds the distance of a point from a plane that it lies in on paper, where the plane
	// passes through three more such points. It is also the least size of a cell worth dividing.
	Plane = 4 * Chain
	// Nudge is a step that surely leaves a plane.
	Nudge = 4 * Plane
	// Margin pads a box so that it holds all of the above. A feature smaller than this is rounding.
	Margin = 4 * Nudge
	// Coincident is the distance along a ray within which crossings are one. A ray at an angle of
	// 1e-4 to two faces that differ by [Sum] still meets them within it.
	Coincident = 16 * Margin
	// Skin is how far a moving shape stops short of a surface, so that its next move starts outside.
	Skin = 16 * Coincident
	// Clearance keeps a test away from a boundary that a longer computation has placed.
	Clearance = 4 * Skin
	// Float32 bounds the distance between two points that were one before each was rounded to float32:
	// twice 2^-24 on each of three axes.
	Float32 Relative = 0x1p-22
)

// Of returns the distance for coordinates within a box.
func (r Relative) Of(box geom.Box) float64 { return float64(r) * Magnitude(box) }

// At returns the distance for the coordinates of a point.
func (r Relative) At(p geom.Vec3) float64 { return float64(r) * p.MaxAbs() }

// Times returns the distance for coordinates of a magnitude.
func (r Relative) Times(magnitude float64) float64 { return float64(r) * magnitude }

// Magnitude returns the greatest absolute value of a coordinate within a box.
func Magnitude(box geom.Box) float64 { return max(box.Min.MaxAbs(), box.Max.MaxAbs()) }

// Tolerances for numbers that have no unit.
const (
	// Negligible is a sine, a cosine or a share that is zero on paper. It allows for the loss of half
	// the digits in a long computation, and is far below what a file of float32 can state.
	Negligible = 1e-9
	// Strict is Negligible for a short computation on well-shaped input, which loses four digits at most.
	Strict = 1e-12
	// Typed is the share by which a size that was written with six or seven digits, or stored as a
	// float32, may miss the one that was meant.
	Typed = 1e-6
	// Parallel is the sine between two unit normals that are parallel on paper, each under a product of maps.
	Parallel = float64(Chain)
	// Straight is the sine of an angle whose cosine rounds to 1: the square root of twice [Roundoff].
	Straight = 0x1p-26
	// Angle bounds the error, in radians, of a small angle that is found from its cosine: a few times [Straight].
	Angle = 1e-7
	// Sliver is the ratio of a triangle's doubled area to its squared sides under which its normal is
	// not trusted: the normal's error is that of the corners divided by this.
	Sliver = 1e-3
)

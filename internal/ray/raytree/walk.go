package raytree

import (
	"math"

	"github.com/hewn3d/hewn/geom"
)

// Walk follows one ray from leaf to leaf.
//
// It works in a mirror image of the grid in which the ray climbs along every axis, and keeps its
// place as whole numbers that never fall. So rounding can make it enter a cell a little early or
// late, which the padding of the content absorbs, but it cannot make it skip a cell or go round.
type Walk struct {
	// Leaf is where the walk has stopped, and the ray is in it from Enter to Exit.
	Leaf        Ref
	Enter, Exit float64

	cells                []Cell
	origin, dir, inverse geom.Vec3
	x, y, z              int32 // a grid point in the cell that next leads to
	next                 Ref
	flips                uint32 // a bit for each mirrored axis
}

// Start begins a walk at origin + from*dir, which should lie in the root. The direction must not be zero.
func (w *Walk) Start(t *Tree, origin, dir geom.Vec3, from float64) {
	o, d := origin.Sub(t.Origin).Scale(t.Scale), dir.Scale(t.Scale)
	flips := uint32(0)
	if d.X < 0 {
		o.X, flips = Size-o.X, 1
	}
	if d.Y < 0 {
		o.Y, flips = Size-o.Y, flips|2
	}
	if d.Z < 0 {
		o.Z, flips = Size-o.Z, flips|4
	}
	d = d.Abs()
	w.StartMirrored(t, o, d, geom.V(1/d.X, 1/d.Y, 1/d.Z), flips, from)
}

// StartMirrored is Start for a ray that is in the mirrored grid already, with a bit of flips for each mirrored axis.
func (w *Walk) StartMirrored(t *Tree, o, d, inverse geom.Vec3, flips uint32, from float64) {
	w.cells, w.next, w.Exit = t.Cells, t.Root, from
	w.origin, w.dir, w.inverse, w.flips = o, d, inverse, flips
	w.x, w.y, w.z = within(o.X+from*d.X, 0, Size-1), within(o.Y+from*d.Y, 0, Size-1), within(o.Z+from*d.Z, 0, Size-1)
}

// Next moves on to the next leaf that the ray enters before limit and whose Ref has all the bits of
// want: Filled, or 0 for every leaf. It reports whether there is one.
func (w *Walk) Next(limit float64, want Ref) bool {
	x, y, z, ref, enter := w.x, w.y, w.z, w.next, w.Exit
	for ref != Outside && enter <= limit {
		for ref&Branch != 0 {
			s := (ref - 1) & ShiftMask
			ref = w.cells[ref>>IndexShift][(uint32(x>>s&1|y>>s&1<<1|z>>s&1<<2)^w.flips)&7]
		}
		last := int32(1)<<(ref&ShiftMask) - 1
		lastX, lastY, lastZ := x|last, y|last, z|last
		tx := (float64(lastX+1) - w.origin.X) * w.inverse.X
		ty := (float64(lastY+1) - w.origin.Y) * w.inverse.Y
		tz := (float64(lastZ+1) - w.origin.Z) * w.inverse.Z
		var exit float64
		var face uint32
		switch {
		case tx <= ty && tx <= tz:
			exit, face = tx, ^w.flips&1
			x, y, z = lastX+1, within(w.origin.Y+tx*w.dir.Y, y, lastY), within(w.origin.Z+tx*w.dir.Z, z, lastZ)
		case ty <= tz:
			exit, face = ty, 2|^w.flips>>1&1
			x, y, z = within(w.origin.X+ty*w.dir.X, x, lastX), lastY+1, within(w.origin.Z+ty*w.dir.Z, z, lastZ)
		default:
			exit, face = tz, 4|^w.flips>>2&1
			x, y, z = within(w.origin.X+tz*w.dir.X, x, lastX), within(w.origin.Y+tz*w.dir.Y, y, lastY), lastZ+1
		}
		next := w.cells[ref>>IndexShift][face&7]
		if ref&want == want {
			w.Leaf, w.Enter, w.Exit = ref, enter, exit
			w.x, w.y, w.z, w.next = x, y, z, next
			return true
		}
		ref, enter = next, exit
	}
	return false
}

// Cube returns the place of the leaf where the walk has stopped.
func (w *Walk) Cube() Cube {
	shift := uint8(w.Leaf & ShiftMask)
	middle := w.origin.Add(w.dir.Scale((w.Enter + w.Exit) / 2))
	var corner [3]int32
	for axis := range corner {
		corner[axis] = within(math.Floor(middle.At(axis)), 0, Size-1)
		if w.flips>>axis&1 != 0 {
			corner[axis] ^= Size - 1
		}
		corner[axis] = corner[axis] >> shift << shift
	}
	return Cube{corner[0], corner[1], corner[2], shift}
}

func within(position float64, low, high int32) int32 {
	return min(max(int32(position), low), high)
}

package bvh

import (
	"iter"
	"math"
	"slices"
	"sync"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/triangle"
)

// Oriented is a node of a tree of oriented boxes over a mesh's triangles (Gottschalk, Lin and Manocha
// 1996). A box lies flat on its patch of surface, so it tells close, parallel surfaces apart at any
// angle. A node is divided when its children are first asked for. It is safe for concurrent use.
type Oriented struct {
	Center geom.Vec3
	// Axes are orthonormal, and the first is the patch's mean normal. The box reaches Half along each,
	// within rounding.
	Axes [3]geom.Vec3
	Half [3]float64

	mesh      *geom.Mesh
	triangles []int32
	once      sync.Once
	children  *[2]Oriented
}

// NewOriented returns the root for a mesh, which it keeps. There must be a triangle.
func NewOriented(m *geom.Mesh) *Oriented {
	all := make([]int32, len(m.Triangles))
	for i := range all {
		all[i] = int32(i)
	}
	root := &Oriented{}
	root.fit(m, all)
	return root
}

// IsLeaf reports whether the node has only one triangle.
func (o *Oriented) IsLeaf() bool { return len(o.triangles) == 1 }

// First returns the node's first triangle, and its index in the mesh.
func (o *Oriented) First() (index int, t triangle.Triangle) {
	return int(o.triangles[0]), triangle.Of(o.mesh, int(o.triangles[0]))
}

// Triangles yields the node's triangles.
func (o *Oriented) Triangles() iter.Seq[triangle.Triangle] {
	return func(yield func(triangle.Triangle) bool) {
		for _, i := range o.triangles {
			if !yield(triangle.Of(o.mesh, int(i))) {
				return
			}
		}
	}
}

// Children returns the halves of a node that is no leaf.
func (o *Oriented) Children() *[2]Oriented {
	o.once.Do(o.divide)
	return o.children
}

func (o *Oriented) fit(m *geom.Mesh, triangles []int32) {
	o.mesh, o.triangles = m, triangles
	o.Axes = axesFor(m, triangles)
	low, high := [3]float64{}, [3]float64{}
	origin, _, _ := m.Triangle(int(triangles[0]))
	for _, i := range triangles {
		for _, v := range m.Triangles[i] {
			p := m.Vertices[v].Sub(origin)
			for k, axis := range &o.Axes {
				if x := axis.Dot(p); x < low[k] {
					low[k] = x
				} else if x > high[k] {
					high[k] = x
				}
			}
		}
	}
	o.Center = origin
	for k, axis := range o.Axes {
		o.Center = o.Center.Add(axis.Scale((low[k] + high[k]) / 2))
		o.Half[k] = (high[k] - low[k]) / 2
	}
}

// axesFor returns the mean normal of a sample of triangles, and their principal axes across it.
func axesFor(m *geom.Mesh, triangles []int32) [3]geom.Vec3 {
	const samples = 128
	stride := len(triangles)/samples | 1
	origin, _, _ := m.Triangle(int(triangles[0]))
	var normal, mean geom.Vec3
	count := 0.0
	for i := 0; i < len(triangles); i += stride {
		t := triangle.Of(m, int(triangles[i]))
		normal = normal.Add(t.Normal())
		for _, p := range t {
			mean = mean.Add(p.Sub(origin))
			count++
		}
	}
	mean = origin.Add(mean.Scale(1 / count))
	normal = normal.Unit()
	if normal == (geom.Vec3{}) {
		normal.Z = 1
	}
	x, y := normal.Basis()
	var xx, xy, yy float64
	for i := 0; i < len(triangles); i += stride {
		for _, p := range triangle.Of(m, int(triangles[i])) {
			u, v := p.Sub(mean).Dot(x), p.Sub(mean).Dot(y)
			xx, xy, yy = xx+u*u, xy+u*v, yy+v*v
		}
	}
	sin, cos := math.Sincos(math.Atan2(2*xy, xx-yy) / 2)
	long := x.Scale(cos).Add(y.Scale(sin))
	return [3]geom.Vec3{normal, normal.Cross(long), long}
}

// divide parts the triangles at their mean, on the axis along which their middles vary most.
func (o *Oriented) divide() {
	middle := func(i int32, axis int) float64 {
		a, b, c := o.mesh.Triangle(int(i))
		along := o.Axes[axis]
		p, q, r := along.Dot(a.Sub(o.Center)), along.Dot(b.Sub(o.Center)), along.Dot(c.Sub(o.Center))
		return min(p, q, r) + max(p, q, r)
	}
	var best int
	var level, widest float64
	for axis := range 3 {
		var sum, squares, count float64
		for i := 0; i < len(o.triangles); i += len(o.triangles)/128 | 1 {
			x := middle(o.triangles[i], axis)
			sum, squares, count = sum+x, squares+x*x, count+1
		}
		if spread := squares - sum*sum/count; spread > widest {
			best, level, widest = axis, sum/count, spread
		}
	}
	order, n := slices.Clone(o.triangles), 0 // others may be reading the node's own
	for i, t := range order {
		if middle(t, best) < level {
			order[i], order[n] = order[n], t
			n++
		}
	}
	if n == 0 || n == len(o.triangles) {
		n = len(o.triangles) / 2
	}
	o.children = new([2]Oriented)
	o.children[0].fit(o.mesh, order[:n])
	o.children[1].fit(o.mesh, order[n:])
}

// Distance returns how far p is outside the box.
func (o *Oriented) Distance(p geom.Vec3) float64 {
	var outside [3]float64
	for k, axis := range &o.Axes {
		outside[k] = max(0, math.Abs(axis.Dot(p.Sub(o.Center)))-o.Half[k])
	}
	return geom.VecFrom(outside).Len()
}

// Nearest returns the point of the node's triangles that is nearest to p, and its distance. If none is
// nearer than limit, the distance is limit.
func (o *Oriented) Nearest(p geom.Vec3, limit float64) (nearest geom.Vec3, distance float64) {
	if o.Distance(p) >= limit {
		return p, limit
	}
	if o.IsLeaf() {
		_, t := o.First()
		nearest = t.Nearest(p)
		return nearest, min(limit, nearest.Sub(p).Len())
	}
	first, second := &o.Children()[0], &o.Children()[1]
	if second.Distance(p) < first.Distance(p) {
		first, second = second, first
	}
	nearest, distance = first.Nearest(p, limit)
	if other, less := second.Nearest(p, distance); less < distance {
		return other, less
	}
	return nearest, distance
}

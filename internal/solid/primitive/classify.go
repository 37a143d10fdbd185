package primitive

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/solid/graph"
)

// Cover says how much of a cell a solid takes up.
type Cover uint8

// Empty and Full are certain, within rounding. Partial means that the surface may be in the cell.
const (
	Empty Cover = iota
	Full
	Partial
)

// Complement returns the cover of everything but the solid.
func (c Cover) Complement() Cover { return [...]Cover{Full, Empty, Partial}[c] }

// Block is a cell as a primitive's own frame sees it: a centre and three half-edges.
type Block struct {
	Center, X, Y, Z geom.Vec3
}

// Local returns a finite cell in the primitive's frame.
func (p *Primitive) Local(cell geom.Box) Block {
	half := cell.Size().Scale(0.5)
	t := &p.ToLocal
	return Block{t.Point(cell.Center()), t.Column(0).Scale(half.X), t.Column(1).Scale(half.Y), t.Column(2).Scale(half.Z)}
}

// reach returns how far the block extends from its centre along a direction.
func (b *Block) reach(dir geom.Vec3) float64 {
	return math.Abs(dir.Dot(b.X)) + math.Abs(dir.Dot(b.Y)) + math.Abs(dir.Dot(b.Z))
}

func (b *Block) bounds() geom.Box {
	reach := b.X.Abs().Add(b.Y.Abs()).Add(b.Z.Abs())
	return geom.Box{Min: b.Center.Sub(reach), Max: b.Center.Add(reach)}
}

func (b *Block) corner(i int) geom.Vec3 {
	sign := func(bit int) float64 { return float64(i>>bit&1*2 - 1) }
	return b.Center.Add(b.X.Scale(sign(0))).Add(b.Y.Scale(sign(1))).Add(b.Z.Scale(sign(2)))
}

// Under returns how much of the block a halfspace takes up.
func (b *Block) Under(plane geom.Plane) Cover {
	return coverOf(plane.Distance(b.Center), b.reach(plane.Normal))
}

// coverOf classifies a cell over which a function, negative inside, stays within reach of middle.
func coverOf(middle, reach float64) Cover { return coverOver(middle-reach, middle+reach) }

func coverOver(least, greatest float64) Cover {
	switch {
	case least >= 0:
		return Empty
	case greatest <= 0:
		return Full
	}
	return Partial
}

// Classify returns how much of a finite cell the primitive takes up. A surface that only touches the
// cell's boundary may or may not count.
func (p *Primitive) Classify(cell geom.Box) Cover {
	if !p.Bounds.Overlaps(cell) {
		return Empty
	}
	if p.Direct {
		return p.classifyDirect(cell)
	}
	block, n := p.Local(cell), p.Node
	switch p.Kind {
	case graph.Box:
		return boxCover(n.Bounds, block.bounds())
	case graph.Sphere:
		away := block.Center.Sub(n.Center)
		return convexCover(&block, geom.Plane{Normal: away, Offset: away.Dot(n.Center) + n.Radius*away.Len()},
			func(q geom.Vec3) bool { return q.Sub(n.Center).Len() <= n.Radius })
	case graph.Cone:
		if boxCover(n.Bounds, block.bounds()) == Empty {
			return Empty
		}
		tangent := geom.Plane{Normal: block.Center.XY().Unit().WithZ(-taper(n)), Offset: n.Radius}
		return convexCover(&block, tangent, func(q geom.Vec3) bool { return inCone(n, q) })
	case graph.Torus:
		return torusCover(n, &block)
	case graph.Mesh:
		if p.Tree.Touches(block.bounds()) {
			return Partial
		}
		if _, inside := p.Tree.Enclosing(block.Center); inside {
			return Full
		}
		return Empty
	}
	cover := Full
	for _, plane := range n.Planes {
		switch block.Under(plane) {
		case Empty:
			return Empty
		case Partial:
			cover = Partial
		}
	}
	return cover
}

func (p *Primitive) classifyDirect(cell geom.Box) Cover {
	switch p.Kind {
	case graph.Box:
		return boxCover(p.Bounds, cell)
	case graph.Sphere:
		away, half := cell.Center().Sub(p.Center).Abs(), cell.Size().Scale(0.5)
		near, far := away.Sub(half).Max(geom.Vec3{}), away.Add(half)
		return coverOver(near.Dot(near)-p.Radius*p.Radius, far.Dot(far)-p.Radius*p.Radius)
	}
	return coverOf(p.Plane().Distance(cell.Center()), p.Center.Abs().Dot(cell.Size())/2)
}

func boxCover(box, cell geom.Box) Cover {
	switch {
	case box.Contains(cell.Min) && box.Contains(cell.Max):
		return Full
	case box.Min.X < cell.Max.X && cell.Min.X < box.Max.X && box.Min.Y < cell.Max.Y && cell.Min.Y < box.Max.Y && box.Min.Z < cell.Max.Z && cell.Min.Z < box.Max.Z:
		return Partial
	}
	return Empty
}

// convexCover classifies a block against a convex solid that lies under a tangent plane.
func convexCover(block *Block, tangent geom.Plane, contains func(geom.Vec3) bool) Cover {
	if tangent.Distance(block.Center) > block.reach(tangent.Normal) {
		return Empty
	}
	for i := range 8 {
		if !contains(block.corner(i)) {
			return Partial
		}
	}
	return Full
}

// torusCover bounds the block's image in the half-plane of the torus's profile. Distance from the
// axis is convex, so it is above its tangent and greatest at a corner.
func torusCover(n *graph.Node, block *Block) Cover {
	outward := block.Center.XY().Unit().WithZ(0)
	axial := block.Center.XY().Len()
	farthest, spread := 0.0, 0.0
	for i := range 8 {
		corner := block.corner(i)
		away := corner.Sub(block.Center)
		farthest = max(farthest, corner.XY().Dot(corner.XY()))
		spread = max(spread, away.Dot(away))
	}
	if cover := coverOf(torusDistance(n, block.Center), math.Sqrt(spread)); cover != Partial {
		return cover
	}
	bounds := block.bounds()
	across := geom.Interval{Min: max(0, axial-block.reach(outward)) - n.Radius, Max: math.Sqrt(farthest) - n.Radius}
	square := across.Square().Add(geom.Interval{Min: bounds.Min.Z, Max: bounds.Max.Z}.Square())
	return coverOver(square.Min-n.Radius2*n.Radius2, square.Max-n.Radius2*n.Radius2)
}

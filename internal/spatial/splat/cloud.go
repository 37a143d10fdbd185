// Package splat makes a point cloud visible, by ray tracing splats (after Schaufler and Jensen).
// Each point becomes a disc that lies in the surface which
// its neighbours suggest and is wide enough to meet them, or a small ball where they suggest none.
package splat

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/parallel"
	"github.com/hewn3d/hewn/internal/spatial/pointtree"
	"github.com/hewn3d/hewn/material"
)

const (
	bucket = 24
	// A disc reaches this share of the way to the last of so many neighbours. Among points strewn at
	// random, that leaves a thousandth of the surface uncovered.
	neighbors, reach = 12, 0.8
	// A point whose disc would be this many times the usual size is a stray one.
	stray = 4
)

// Cloud is the distinct points of a cloud, ready for drawing. It is a graph.Caster.
type Cloud struct {
	Points []geom.Vec3
	// Colors are in sRGB, or nil.
	Colors [][3]uint8
	// Normals have length 1, and may point to either side. That of a ball is zero.
	Normals [][3]float32
	// Radii holds the size of each splat, and Radius is a typical one.
	Radii  []float64
	Radius float64
	// Tree holds Points, in the same order.
	Tree *pointtree.Tree
	// Source is the cloud as it was given.
	Source *geom.PointCloud

	boxes     []geom.Box // of the splats of each node
	bends     []float32  // how steeply the surface falls away behind each disc, at its rim
	materials []*material.Material
}

// New prepares a valid cloud that has at least one point.
func New(ctx context.Context, source *geom.PointCloud) (*Cloud, error) {
	tree, err := distinctTree(ctx, source.Points)
	if err != nil {
		return nil, err
	}
	n := len(tree.Points)
	c := &Cloud{Points: tree.Points, Tree: tree, Source: source, Normals: make([][3]float32, n), Radii: make([]float64, n), bends: make([]float32, n)}
	err = parallel.Ranges(ctx, n, 1<<12, func(_, from, to int) error {
		var room [neighbors]pointtree.Found
		for i := from; i < to; i++ {
			near := tree.Nearest(c.Points[i], room[:])
			c.Radii[i] = reach * math.Sqrt(near[len(near)-1].Square)
			var normal geom.Vec3
			if len(source.Normals) > 0 {
				normal = source.Normals[tree.Index[i]]
			}
			if length := normal.Len(); !(length > 0) || math.IsInf(length, 0) {
				normal = fitPlane(c.Points, near)
			}
			if normal != (geom.Vec3{}) {
				c.orient(i, normal.Unit(), near)
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	c.limitRadii()
	c.fitBoxes()
	if len(source.Colors) > 0 {
		c.paint(source.Colors)
	}
	return c, nil
}

// orient gives disc i a normal on the side where the surface bulges, and notes how much it does.
func (c *Cloud) orient(i int, normal geom.Vec3, near []pointtree.Found) {
	var depth, square float64
	for _, f := range near {
		depth, square = depth+normal.Dot(c.Points[i].Sub(c.Points[f.At])), square+f.Square
	}
	c.Normals[i] = normal.Scale(math.Copysign(1, depth)).Array32()
	if square > 0 {
		// That is the slope on a ball; twice as much allows for a ridge, which bends only one way.
		c.bends[i] = float32(min(2*(2*math.Abs(depth)/square*c.Radii[i]), 0.7))
	}
}

// distinctTree returns the tree of the points, with only the first of any that are equal.
func distinctTree(ctx context.Context, points []geom.Vec3) (*pointtree.Tree, error) {
	tree, err := pointtree.New(ctx, points, bucket)
	if err != nil {
		return nil, err
	}
	kept := make([]uint32, 0, len(points))
	for _, n := range tree.Nodes {
		if n.Count > 0 {
			continue
		}
		start := len(kept)
		for at := n.From; at < n.To; at++ {
			if twin := slices.IndexFunc(kept[start:], func(k uint32) bool { return tree.Points[k] == tree.Points[at] }); twin < 0 {
				kept = append(kept, at)
			} else if tree.Index[at] < tree.Index[kept[start+twin]] {
				kept[start+twin] = at
			}
		}
	}
	if len(kept) == len(points) {
		return tree, nil
	}
	distinct := make([]geom.Vec3, len(kept))
	for i, at := range kept {
		distinct[i], kept[i] = tree.Points[at], tree.Index[at]
	}
	if tree, err = pointtree.New(ctx, distinct, bucket); err != nil {
		return nil, err
	}
	for i, k := range tree.Index {
		tree.Index[i] = kept[k]
	}
	return tree, nil
}

// fitPlane returns a normal of the plane that fits some points best, or zero if they lie along a line
// or fill a volume.
func fitPlane(points []geom.Vec3, near []pointtree.Found) geom.Vec3 {
	origin, scale := points[near[0].At], 1/math.Sqrt(near[len(near)-1].Square)
	var mean, x, y, z geom.Vec3 // the last three are the rows of the covariance
	for _, f := range near {
		d := points[f.At].Sub(origin).Scale(scale)
		mean, x, y, z = mean.Add(d), x.Add(d.Scale(d.X)), y.Add(d.Scale(d.Y)), z.Add(d.Scale(d.Z))
	}
	share := mean.Scale(1 / float64(len(near)))
	x, y, z = x.Sub(mean.Scale(share.X)), y.Sub(mean.Scale(share.Y)), z.Sub(mean.Scale(share.Z))
	// The adjugate's greatest eigenvector is the covariance's least, and repeated products find it.
	rows := [3]geom.Vec3{y.Cross(z), z.Cross(x), x.Cross(y)}
	spread, diagonal := x.X+y.Y+z.Z, geom.V(rows[0].X, rows[1].Y, rows[2].Z)
	const inLine = 1e-4 // points a hundred times as long as wide suggest no plane
	if !(diagonal.MaxAbs() > inLine*spread*spread) {
		return geom.Vec3{}
	}
	normal := rows[diagonal.MajorAxis()]
	for range 4 {
		normal = geom.V(rows[0].Dot(normal), rows[1].Dot(normal), rows[2].Dot(normal))
	}
	normal = normal.Unit()
	if across := normal.Dot(geom.V(x.Dot(normal), y.Dot(normal), z.Dot(normal))); across > 0.16*spread {
		return geom.Vec3{}
	}
	return normal
}

// limitRadii keeps stray points and sparse clouds from growing into blots.
func (c *Cloud) limitRadii() {
	var sample []float64
	flat := 0
	for i := 0; i < len(c.Radii); i += 1 + len(c.Radii)>>12 {
		sample = append(sample, c.Radii[i])
		if c.Normals[i] != ([3]float32{}) {
			flat++
		}
	}
	slices.Sort(sample)
	size := cmp.Or(c.Tree.Nodes[0].Box.Size().Len(), 1)
	c.Radius = max(min(cmp.Or(sample[len(sample)/2], size), size/40), tolerance.Margin.At(c.Points[0]))
	// Where many neighbourhoods are not flat, the others are so only by chance.
	surface := 4*flat >= 3*len(sample) && sample[len(sample)/2] < size/10
	for i, r := range c.Radii {
		if !surface || r > stray*c.Radius || c.Normals[i] == ([3]float32{}) {
			c.Normals[i], c.Radii[i] = [3]float32{}, min(cmp.Or(r, c.Radius), c.Radius)/2
		}
	}
}

func (c *Cloud) fitBoxes() {
	c.boxes = make([]geom.Box, len(c.Tree.Nodes))
	for at, n := range slices.Backward(c.Tree.Nodes) {
		box := geom.BoxOf()
		for _, child := range c.boxes[n.Child : n.Child+n.Count] {
			box = box.Union(child)
		}
		for i := n.From; n.Count == 0 && i < n.To; i++ {
			extent := func(axis int) float64 {
				along := float64(c.Normals[i][axis])
				return c.Radii[i] * math.Sqrt(1.000001-along*along)
			}
			half := geom.V(extent(0), extent(1), extent(2))
			box = box.Union(geom.Box{Min: c.Points[i].Sub(half), Max: c.Points[i].Add(half)})
		}
		c.boxes[at] = box
	}
}

// paint gives each point a material. Beyond the first few thousand colours, those that agree in six
// bits a channel share one.
func (c *Cloud) paint(colors [][3]uint8) {
	c.Colors, c.materials = make([][3]uint8, len(c.Points)), make([]*material.Material, len(c.Points))
	known := map[[3]uint8]*material.Material{}
	for i, from := range c.Tree.Index {
		rgb := colors[from]
		c.Colors[i] = rgb
		if len(known) >= 1<<12 && known[rgb] == nil {
			for k, v := range rgb {
				rgb[k] = v&^3 | v>>6
			}
		}
		c.materials[i] = known[rgb]
		if c.materials[i] == nil {
			m := material.New(material.FromSRGB(float64(rgb[0])/255, float64(rgb[1])/255, float64(rgb[2])/255))
			m.Roughness, m.Specular = 0.7, 0.3 // a scan's colours include its highlights
			c.materials[i], known[rgb] = m, m
		}
	}
}

// Bounds returns the box around the splats.
func (c *Cloud) Bounds() geom.Box { return c.boxes[0] }

// Cover returns at most so many boxes, and at least one, that together hold the splats.
func (c *Cloud) Cover(most int) (boxes []geom.Box) {
	for waiting := []uint32{0}; len(waiting) > 0; waiting = waiting[1:] {
		n := c.Tree.Nodes[waiting[0]]
		if n.Count == 0 || len(boxes)+len(waiting)+int(n.Count) > most {
			boxes = append(boxes, c.boxes[waiting[0]])
			continue
		}
		for i := range n.Count {
			waiting = append(waiting, n.Child+i)
		}
	}
	return boxes
}

// Material returns that of point i, which is nil in a cloud without colours.
func (c *Cloud) Material(i int) *material.Material {
	if c.materials == nil {
		return nil
	}
	return c.materials[i]
}

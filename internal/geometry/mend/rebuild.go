package mend

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/container"
	"github.com/hewn3d/hewn/internal/geometry/halfedge"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/geometry/triangle"
	"github.com/hewn3d/hewn/internal/geometry/winding"
	"github.com/hewn3d/hewn/internal/parallel"
	"github.com/hewn3d/hewn/internal/spatial/bvh"
)

const (
	// mostCells and fewestCells bound the cells along each side of the grid on which a surface is rebuilt.
	mostCells, fewestCells = 64, 12
	// neighbourhood is the share of its size within which a piece has its neighbours.
	neighbourhood = 0.1
	// backed is the least winding number on a piece that bounds a solid. It is the mean of the two sides, so
	// 0.5 on a closed surface and 0 on a flat sheet.
	backed = 0.25
	// mostBacked is the share of a group's area that must be backed. Of a stack of sheets, less than half is.
	mostBacked = 0.7
	// mostMissed is the share of what a group encloses that filling each of its pieces may miss.
	mostMissed = 0.05
)

// surface is a closed mesh that stands in for some pieces, and a triangle whose material it takes.
type surface struct {
	mesh *geom.Mesh
	like int32
}

// rebuild finds the groups of pieces that enclose space together but not one by one, such as faces with
// wide gaps between them. For each it returns the surface on which their winding number is a half.
func (r *repair) rebuild(pieces []*piece) (surfaces []surface, err error) {
	size := r.mesh.Bounds().Size().Len()
	loose := slices.DeleteFunc(slices.Clone(pieces), func(p *piece) bool { return !(p.openness > nearlyClosed) })
	for _, group := range groupsOf(loose) {
		// The first pass drops the sheets that merely lie near, and the second judges the rest without them.
		group, _ = r.backedPieces(group)
		core, sign := r.backedPieces(group)
		if len(core) < 2 || areaOf(core) < mostBacked*areaOf(group) {
			continue
		}
		m := r.meshOf(group, false)
		tree, bounds := winding.OfMesh(m), boundsOf(m)
		inside := func(p geom.Vec3) bool { return sign*tree.At(p) > 0.5 }
		if r.lidsSuffice(group, bounds, inside) {
			continue
		}
		rebuiltMesh, err := contour(r.ctx, bounds, max(fewestCells, int(math.Ceil(mostCells*math.Sqrt(bounds.Size().Len()/size)))), inside)
		if err != nil {
			return nil, err
		}
		if len(rebuiltMesh.Triangles) > 0 {
			surfaces = append(surfaces, surface{rebuiltMesh, group[0].triangles[0]})
			for _, p := range group {
				p.fate = rebuilt
			}
		}
	}
	return surfaces, nil
}

// groupsOf returns the sets of two or more pieces that lie near each other.
func groupsOf(pieces []*piece) (groups [][]*piece) {
	if len(pieces) == 0 {
		return nil
	}
	all := geom.BoxOf()
	for _, p := range pieces {
		all = all.Union(p.bounds)
	}
	scale, boxes := bvh.ScaleFor(all), make([]bvh.Box, len(pieces))
	for i, p := range pieces {
		boxes[i] = scale.Box(p.bounds.Grow(neighbourhood * p.bounds.Size().Len()))
	}
	tree, sets := bvh.New(boxes), container.NewSets(len(pieces))
	bvh.Between(tree, tree).Run(func(i int32, others []int32) bool {
		for _, j := range others {
			sets.Join(i, j)
		}
		return true
	})
	members := container.Group(sets.Number())
	for i := range members.Len() {
		if len(members.At(i)) > 1 {
			groups = append(groups, halfedge.Gather(pieces, members.At(i)))
		}
	}
	return groups
}

func areaOf(pieces []*piece) (area float64) {
	for _, p := range pieces {
		area += p.area
	}
	return area
}

// backedPieces returns the pieces that have the inside of the group behind them. sign is -1 if the group is inside out.
func (r *repair) backedPieces(group []*piece) (kept []*piece, sign float64) {
	tree := winding.OfMesh(r.meshOf(group, false))
	means, total := make([]float64, len(group)), 0.0
	for i, p := range group {
		samples := min(len(p.triangles), 8)
		for k := range samples {
			t := triangle.Of(&r.mesh, int(p.triangles[k*len(p.triangles)/samples]))
			at := within(t, k)
			step := t.Normal().Unit().Scale(tolerance.Clearance.Of(p.bounds))
			means[i] += (tree.At(at.Add(step)) + tree.At(at.Sub(step))) / float64(2*samples)
		}
		total += means[i] * p.area
	}
	sign = math.Copysign(1, total)
	for i, p := range group {
		if sign*means[i] > backed {
			kept = append(kept, p)
		}
	}
	return kept, sign
}

// lidsSuffice reports whether the pieces that are to be filled hold nearly all the points that are inside.
func (r *repair) lidsSuffice(group []*piece, bounds geom.Box, inside func(geom.Vec3) bool) bool {
	const samples = 500
	solids := r.meshOf(slices.DeleteFunc(slices.Clone(group), func(p *piece) bool { return p.fate != filled }), true)
	tree, random := bvh.NewMesh(solids, bvh.ScaleFor(bounds)), rand.New(rand.NewPCG(1, 1))
	found, missed := 0.0, 0.0
	for range samples {
		p := bounds.Min.Add(bounds.Size().Mul(geom.V(random.Float64(), random.Float64(), random.Float64())))
		if inside(p) {
			found++
			if tree.Winding(p) == 0 {
				missed++
			}
		}
	}
	return missed <= mostMissed*found
}

// contour returns a closed mesh around the points of a box that are inside, by surface nets (Gibson 1998):
// each edge of a grid that leaves the inside gets a quadrilateral, whose corners lie in the cells around it.
func contour(ctx context.Context, bounds geom.Box, cells int, inside func(geom.Vec3) bool) (*geom.Mesh, error) {
	// The points are the centres of the cells of the box, and a layer around them that is outside.
	n, step := cells+2, bounds.Size().Scale(1/float64(cells))
	strides := [3]int{1, n, n * n}
	point := func(i int) geom.Vec3 {
		return bounds.Min.Add(step.Mul(geom.V(float64(i%n)-0.5, float64(i/n%n)-0.5, float64(i/n/n)-0.5)))
	}
	solid := make([]bool, n*n*n)
	err := parallel.Ranges(ctx, len(solid), n*n, func(_, from, to int) error {
		for i := from; i < to; i++ {
			x, y, z := i%n, i/n%n, i/n/n
			solid[i] = min(x, y, z) > 0 && max(x, y, z) < n-1 && inside(point(i))
		}
		return nil
	})
	m, names, weights := &geom.Mesh{}, map[int]uint32{}, []float64(nil)
	for i := 0; i < len(solid)-n*n && ctx.Err() == nil; i++ {
		for axis, stride := range strides {
			if solid[i] == solid[i+stride] {
				continue
			}
			in, out, u, v := point(i), point(i+stride), strides[(axis+1)%3], strides[(axis+2)%3]
			if !solid[i] {
				in, out, u, v = out, in, v, u
			}
			crossing := bisect(in, out, inside)
			var quad [4]uint32
			for k, cell := range [4]int{i - u - v, i - v, i, i - u} {
				if _, known := names[cell]; !known {
					names[cell] = uint32(len(weights))
					m.Vertices = append(m.Vertices, crossing)
					weights = append(weights, 0)
				}
				name := names[cell]
				weights[name]++
				m.Vertices[name] = m.Vertices[name].Lerp(crossing, 1/weights[name])
				quad[k] = name
			}
			m.Triangles = append(m.Triangles, [3]uint32{quad[0], quad[1], quad[2]}, [3]uint32{quad[0], quad[2], quad[3]})
		}
	}
	return m, cmp.Or(err, ctx.Err())
}

// bisect returns where the inside ends between two points, to a hundredth of their distance.
func bisect(in, out geom.Vec3, inside func(geom.Vec3) bool) geom.Vec3 {
	for range 6 {
		if middle := in.Lerp(out, 0.5); inside(middle) {
			in = middle
		} else {
			out = middle
		}
	}
	return in.Lerp(out, 0.5)
}

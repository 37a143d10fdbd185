package bsp

import (
	"cmp"
	"context"
	"slices"

	"github.com/hewn3d/hewn/bsp/internal/poly"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/parallel"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/planar"
)

// Mesh returns the boundary as a closed mesh without T-junctions. The tree's cuts do not show: the pieces
// of each flat face are joined, and only its corners remain, rounded to the nearest float64. Parts that
// touch along an edge or at a point share vertices there; brep.FromMesh parts them. It fails only if ctx ends.
func (s *Solid) Mesh(ctx context.Context) (*geom.Mesh, error) {
	if s.IsEmpty() {
		return &geom.Mesh{}, ctx.Err()
	}
	pieces := boundary(ctx, s.root, around(s.bounds), 1, func(_ *poly.Plane, own []piece, back, front []piece) []piece {
		if len(back) < len(front) {
			back, front = front, back
		}
		return append(append(back, front...), own...)
	})
	flats := gatherFlats(pieces)
	namers := make([]poly.Namer, parallel.Workers(ctx))
	err := parallel.For(ctx, len(flats), func(worker, i int) error {
		flats[i].findEnds(&namers[worker])
		return nil
	})
	if err != nil {
		return nil, err
	}
	mesh := &geom.Mesh{}
	traceLines(flats, mesh)
	painted := slices.ContainsFunc(flats, func(f flat) bool { return f.material != nil })
	for _, f := range flats {
		mesh.Triangles = planar.TriangulateFace(mesh.Triangles, mesh.Vertices, loops(f.edges)...)
		for painted && len(mesh.Materials) < len(mesh.Triangles) {
			mesh.Materials = append(mesh.Materials, f.material)
		}
	}
	return mesh, ctx.Err()
}

// flat is all of the boundary that has one plane, facing and material.
type flat struct {
	material *material.Material
	pieces   []poly.Polygon
	ends     []end
	edges    [][2]uint32
}

// end is a corner of a flat on a line, which its rim joins there (net > 0), leaves (net < 0) or passes.
type end struct {
	line poly.Name
	at   geom.Vec3
	net  int
}

func gatherFlats(pieces []piece) (flats []flat) {
	type key struct {
		plane    poly.Name
		opposite bool
		material *material.Material
	}
	var namer poly.Namer
	for _, p := range pieces {
		namer.AddPlane(p.Plane)
	}
	numbers := map[key]int{}
	for i, name := range namer.Names() {
		p, k := pieces[i], key{plane: name, material: pieces[i].material}
		// Equal planes may differ in their approximations, so the first one seen tells the sides apart.
		number, ok := numbers[k]
		if ok && flats[number].pieces[0].Facing().Normal.Dot(p.Facing().Normal) < 0 {
			k.opposite = true
			number, ok = numbers[k]
		}
		if !ok {
			number, numbers[k] = len(flats), len(flats)
			flats = append(flats, flat{material: p.material})
		}
		flats[number].pieces = append(flats[number].pieces, p.Polygon)
	}
	return flats
}

func compareNames(a, b poly.Name) int {
	return cmp.Or(cmp.Compare(a[0], b[0]), cmp.Compare(a[1], b[1]))
}

// findEnds replaces the pieces by the corners of their union. Each edge counts +1 at its start and -1 at
// its finish, on its own line. Where pieces meet, or an edge goes straight on, the counts cancel.
func (f *flat) findEnds(namer *poly.Namer) {
	type mark struct {
		line, point poly.Name
		vertex      *poly.Vertex
		net         int
	}
	for _, g := range f.pieces {
		for _, corner := range g.Corners {
			namer.AddLine(g.Plane, corner.Edge)
			namer.AddVertex(corner.Vertex)
		}
	}
	names := namer.Names()
	marks := make([]mark, 0, len(names))
	for _, g := range f.pieces {
		for i, corner := range g.Corners {
			line, next := names[2*i], (i+1)%len(g.Corners)
			marks = append(marks, mark{line, names[2*i+1], corner.Vertex, +1}, mark{line, names[2*next+1], g.Next(i).Vertex, -1})
		}
		names = names[2*len(g.Corners):]
	}
	slices.SortFunc(marks, func(a, b mark) int {
		if a.line != b.line {
			return compareNames(a.line, b.line)
		}
		return compareNames(a.point, b.point)
	})
	sums := marks[:0]
	for _, m := range marks {
		if last := len(sums) - 1; last >= 0 && sums[last].line == m.line && sums[last].point == m.point {
			sums[last].net += m.net
		} else {
			sums = append(sums, m)
		}
	}
	corners := map[poly.Name]geom.Vec3{}
	for _, m := range sums {
		if _, known := corners[m.point]; m.net != 0 && !known {
			corners[m.point] = m.vertex.Rounded()
		}
	}
	// A corner is kept on the lines where it cancels too: it may touch an edge that goes straight on.
	for _, m := range sums {
		if at, ok := corners[m.point]; ok {
			f.ends = append(f.ends, end{m.line, at, m.net})
		}
	}
	f.pieces = nil
}

// station is an end, with its flat and its vertex in the mesh.
type station struct {
	*end
	flat   *flat
	vertex uint32
}

// traceLines gives the mesh its vertices and the flats their edges. An edge stops at every corner that
// any flat has on its line, so the flats on either side of it agree.
func traceLines(flats []flat, mesh *geom.Mesh) {
	var stations []station
	numbers := map[geom.Vec3]uint32{}
	for i := range flats {
		for j := range flats[i].ends {
			e := &flats[i].ends[j]
			number, ok := numbers[e.at]
			if !ok {
				number = uint32(len(mesh.Vertices))
				numbers[e.at], mesh.Vertices = number, append(mesh.Vertices, e.at)
			}
			stations = append(stations, station{e, &flats[i], number})
		}
	}
	slices.SortFunc(stations, func(a, b station) int { return compareNames(a.line, b.line) })
	for len(stations) > 0 {
		count, box := 0, geom.BoxOf()
		for ; count < len(stations) && stations[count].line == stations[0].line; count++ {
			box = box.Extend(stations[count].at)
		}
		traceLine(stations[:count], box.Size().MajorAxis())
		stations = stations[count:]
	}
}

func traceLine(stations []station, axis int) {
	slices.SortFunc(stations, func(a, b station) int {
		return cmp.Or(cmp.Compare(a.at.At(axis), b.at.At(axis)), cmp.Compare(a.vertex, b.vertex))
	})
	type run struct {
		flat *flat
		net  int // how many times the flat's rim runs forward here
	}
	runs := make([]run, 0, 8)
	for i, s := range stations[:len(stations)-1] {
		k := slices.IndexFunc(runs, func(r run) bool { return r.flat == s.flat })
		if k < 0 {
			k, runs = len(runs), append(runs, run{flat: s.flat})
		}
		runs[k].net += s.net
		if runs[k].net == 0 {
			runs = slices.Delete(runs, k, k+1)
		}
		if next := stations[i+1].vertex; next != s.vertex {
			for _, r := range runs {
				for range r.net {
					r.flat.edges = append(r.flat.edges, [2]uint32{s.vertex, next})
				}
				for range -r.net {
					r.flat.edges = append(r.flat.edges, [2]uint32{next, s.vertex})
				}
			}
		}
	}
}

// loops chains edges, of which as many leave each vertex as reach it.
func loops(edges [][2]uint32) (all [][]uint32) {
	slices.SortFunc(edges, func(a, b [2]uint32) int { return slices.Compare(a[:], b[:]) })
	used := make([]bool, len(edges))
	for first := range edges {
		var loop []uint32
		for i := first; i < len(edges) && !used[i]; {
			used[i], loop = true, append(loop, edges[i][0])
			to := edges[i][1]
			if to == loop[0] {
				break
			}
			i, _ = slices.BinarySearchFunc(edges, to, func(e [2]uint32, from uint32) int { return cmp.Compare(e[0], from) })
			for i < len(edges) && used[i] {
				i++
			}
		}
		if len(loop) > 2 {
			all = append(all, loop)
		}
	}
	return all
}

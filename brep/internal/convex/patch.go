package convex

import (
	"cmp"
	"context"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/geometry/triangle"
	"github.com/hewn3d/hewn/internal/spatial/bvh"
)

// maxPatch bounds the faces in a patch, because growing one takes quadratic time.
const maxPatch = 2048

// thinnest is the least thickness of a hull that is tested, in multiples of the surface's slack.
const thinnest = 1 << 20

// patch is a set of faces whose hull lies in the solid. The hull of one face has no triangles.
type patch struct {
	faces []int32
	hull  *geom.Mesh
}

// patches covers the surface with convex pieces: hulls of convex patches, as large as will stay
// inside the solid, and single faces where the surface is hollow.
func (s *surface) patches(ctx context.Context) ([]patch, error) {
	seeds := make([]int32, len(s.faces))
	for i := range seeds {
		seeds[i] = int32(i)
	}
	slices.SortStableFunc(seeds, func(f, g int32) int { return cmp.Compare(s.faces[g].area, s.faces[f].area) })
	covered := make([]bool, len(s.faces))
	scale, boxes := bvh.ScaleFor(s.mesh.Bounds()), make([]bvh.Box, len(s.faces))
	for i := range boxes {
		boxes[i] = scale.Box(s.faces[i].bounds)
	}
	tree := bvh.New(boxes)
	var pieces []patch
	for _, seed := range seeds {
		if covered[seed] {
			continue
		}
		// Each leading part of a patch is a patch too. Search for the longest that stays inside.
		faces := s.grow(seed, covered)
		piece, good, bad := &geom.Mesh{Vertices: s.points(s.faces[seed].corners)}, 1, len(faces)+1
		for n := len(faces); n > good; n = (good + bad) / 2 {
			var corners []uint32
			for _, f := range faces[:n] {
				corners = append(corners, s.faces[f].corners...)
			}
			slices.Sort(corners)
			hull, err := Hull(ctx, s.points(slices.Compact(corners)))
			if err != nil {
				return nil, err
			}
			if s.holds(hull, tree, scale) {
				piece, good = hull, n
			} else {
				bad = n
			}
		}
		for _, f := range faces[:good] {
			covered[f] = true
		}
		pieces = append(pieces, patch{faces[:good], piece})
	}
	return pieces, ctx.Err()
}

// grow returns connected faces that are not yet covered and all lie behind each other's planes,
// in order of their distance from seed.
func (s *surface) grow(seed int32, covered []bool) []int32 {
	behind := func(f, g *face) bool {
		return !slices.ContainsFunc(f.corners, func(v uint32) bool { return g.plane.Distance(s.mesh.Vertices[v]) > s.slack })
	}
	patch, tried := []int32{seed}, map[int32]bool{seed: true}
	for i := 0; i < len(patch); i++ {
		for _, candidate := range s.faces[patch[i]].neighbours {
			if covered[candidate] || tried[candidate] || len(patch) == maxPatch {
				continue
			}
			tried[candidate] = true
			// Faces in one plane were merged as far as they are convex, so a second would overhang.
			f := &s.faces[candidate]
			if !slices.ContainsFunc(patch, func(member int32) bool {
				g := &s.faces[member]
				return !behind(f, g) || !behind(g, f) || f.plane.Normal.Dot(g.plane.Normal) > 1-tolerance.Strict
			}) {
				patch = append(patch, candidate)
			}
		}
	}
	return patch
}

// holds reports whether the hull of a patch lies in the solid. It does if no face reaches into it,
// for it lies behind the patch. A hull too thin to tell is refused.
func (s *surface) holds(hull *geom.Mesh, tree *bvh.Tree, scale bvh.Scale) bool {
	if len(hull.Triangles) == 0 || hull.Volume() < thinnest*s.slack*hull.Area() {
		return false
	}
	depth := 64 * s.slack
	var planes []geom.Plane
	for i := range hull.Triangles {
		// The plane of a sliver is unsure. Leaving it out can only make the hull seem larger.
		a, b, c := hull.Triangle(i)
		if u, v := b.Sub(a), c.Sub(a); u.Cross(v).Len() > tolerance.Angle*u.Len()*v.Len() {
			plane := geom.PlaneThrough(a, b, c)
			plane.Offset -= depth
			planes = append(planes, plane)
		}
	}
	var kept, spare []geom.Vec3
	inner := hull.Bounds().Grow(-depth)
	return !slices.ContainsFunc(tree.Find(nil, scale.Box(inner)), func(f int32) bool {
		kept = kept[:0]
		for _, v := range s.faces[f].corners {
			kept = append(kept, s.mesh.Vertices[v])
		}
		for _, plane := range planes {
			kept, spare = triangle.Clip(spare[:0], kept, plane, 0), kept
			if len(kept) == 0 {
				return false
			}
		}
		return s.faces[f].bounds.Overlaps(inner)
	})
}

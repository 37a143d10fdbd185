package convex

import (
	"cmp"
	"context"
	"slices"

	"github.com/hewn3d/hewn/geom"
)

// maxPatch bounds the faces in a patch, because growing one takes quadratic time.
const maxPatch = 2048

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
	tree := s.newFaceTree(slices.Clone(seeds))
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
			if s.holds(hull, tree) {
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
				return !behind(f, g) || !behind(g, f) || f.plane.Normal.Dot(g.plane.Normal) > 1-1e-12
			}) {
				patch = append(patch, candidate)
			}
		}
	}
	return patch
}

// holds reports whether the hull of a patch lies in the solid. It does if no face reaches into it,
// for it lies behind the patch. A hull too thin to tell is refused.
func (s *surface) holds(hull *geom.Mesh, tree *faceTree) bool {
	if len(hull.Triangles) == 0 || hull.Volume() < 0x1p20*s.slack*hull.Area() {
		return false
	}
	var planes []geom.Plane
	for i := range hull.Triangles {
		// The plane of a sliver is unsure. Leaving it out can only make the hull seem larger.
		a, b, c := hull.Triangle(i)
		if u, v := b.Sub(a), c.Sub(a); u.Cross(v).Len() > 1e-7*u.Len()*v.Len() {
			planes = append(planes, geom.PlaneThrough(a, b, c))
		}
	}
	depth := 64 * s.slack
	var kept, spare []geom.Vec3
	return !tree.any(hull.Bounds().Grow(-depth), func(f int32) bool {
		kept = kept[:0]
		for _, v := range s.faces[f].corners {
			kept = append(kept, s.mesh.Vertices[v])
		}
		for _, plane := range planes {
			kept, spare = clip(spare[:0], kept, plane, depth), kept
			if len(kept) == 0 {
				return false
			}
		}
		return true
	})
}

// clip appends the part of a convex polygon that lies more than depth behind a plane.
func clip(dst, polygon []geom.Vec3, plane geom.Plane, depth float64) []geom.Vec3 {
	a := polygon[len(polygon)-1]
	before := plane.Distance(a) + depth
	for _, b := range polygon {
		after := plane.Distance(b) + depth
		if (before < 0) != (after < 0) {
			dst = append(dst, a.Lerp(b, before/(before-after)))
		}
		if after < 0 {
			dst = append(dst, b)
		}
		a, before = b, after
	}
	return dst
}

// faceTree is a hierarchy of boxes around faces.
type faceTree struct {
	bounds      geom.Box
	face        int32
	left, right *faceTree
}

func (s *surface) newFaceTree(faces []int32) *faceTree {
	t := &faceTree{bounds: geom.BoxOf(), face: faces[0]}
	for _, f := range faces {
		t.bounds = t.bounds.Union(s.faces[f].bounds)
	}
	if len(faces) > 1 {
		axis := t.bounds.Size().MajorAxis()
		slices.SortFunc(faces, func(f, g int32) int {
			return cmp.Compare(s.faces[f].bounds.Center().At(axis), s.faces[g].bounds.Center().At(axis))
		})
		t.left, t.right = s.newFaceTree(faces[:len(faces)/2]), s.newFaceTree(faces[len(faces)/2:])
	}
	return t
}

// any reports whether a face whose box overlaps the given one passes the test.
func (t *faceTree) any(box geom.Box, test func(face int32) bool) bool {
	switch {
	case !t.bounds.Overlaps(box):
		return false
	case t.left == nil:
		return test(t.face)
	}
	return t.left.any(box, test) || t.right.any(box, test)
}

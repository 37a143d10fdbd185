package halfedge

import "github.com/hewn3d/hewn/internal/container"

// IsManifold reports whether the triangles form a closed, oriented two-manifold that uses every
// vertex: whether those at each vertex make exactly one fan. It is several times quicker than
// [Pair] and [ExtraFans], which tell what is wrong.
func IsManifold(triangles [][3]uint32, vertices int) bool {
	// The corners at each vertex are chained. Corner k of triangle t is 4t+k+1, and 0 ends a chain.
	heads, links := make([]uint32, vertices), make([][3]uint32, len(triangles))
	for i := range triangles {
		t, link, corner := &triangles[i], &links[i], 4*uint32(i)
		if IsCollapsed(*t) {
			return false
		}
		link[0], heads[t[0]] = heads[t[0]], corner+1
		link[1], heads[t[1]] = heads[t[1]], corner+2
		link[2], heads[t[2]] = heads[t[2]], corner+3
	}
	// Around the vertex in hand, each neighbour leads to the next.
	type step struct{ around, to uint32 }
	steps := make([]step, vertices)
	for v, corner := range heads {
		around, start, count := uint32(v)+1, uint32(0), 0
		for ; corner != 0; count++ {
			t, k := (corner-1)/4, (corner-1)%4
			start = triangles[t][following[3][k]]
			steps[start] = step{around, triangles[t][preceding[k]]}
			corner = links[t][k]
		}
		for at := start; ; {
			next := steps[at]
			count--
			if next.around != around || (next.to == start) != (count == 0) {
				return false
			}
			at = next.to
			if count == 0 {
				break
			}
		}
	}
	return true
}

var preceding = [4]uint8{2, 0, 1}

// Connect returns the sets of vertices that triangles join. If marks is not nil, only the triangles
// with the given mark count.
func Connect(triangles [][3]uint32, vertices int, marks []int32, mark int32) container.Sets {
	// Linking each vertex to its least neighbour takes no branches, and leaves few sets to unite.
	s := container.NewSets(vertices)
	for i := range triangles {
		if t := &triangles[i]; marks == nil || marks[i] == mark {
			least := int32(min(t[0], t[1], t[2]))
			s[t[0]] = min(s[t[0]], least)
			s[t[1]] = min(s[t[1]], least)
			s[t[2]] = min(s[t[2]], least)
		}
	}
	for i, parent := range s {
		s[i] = s[parent]
	}
	for i := range triangles {
		if t := &triangles[i]; marks == nil || marks[i] == mark {
			if a, b, c := s[t[0]], s[t[1]], s[t[2]]; (a^b)|(a^c) != 0 {
				root := min(s.Find(a), s.Find(b), s.Find(c))
				s[s.Find(a)], s[s.Find(b)], s[s.Find(c)] = root, root, root
				s[t[0]], s[t[1]], s[t[2]] = root, root, root
			}
		}
	}
	return s
}

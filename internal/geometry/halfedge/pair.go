// Package halfedge joins triangles along their edges: it pairs halfedges, separates surfaces that only
// touch, and closes gaps.
//
// Halfedge 3t+k of a list of triangles runs from corner k of triangle t to the next corner.
package halfedge

import "slices"

// None stands for a missing halfedge.
const None = -1

// Next returns the halfedge that follows h in its triangle.
func Next(h int32) int32 {
	if uint32(h)%3 == 2 {
		return h - 2
	}
	return h + 1
}

// Previous returns the halfedge that comes before h in its triangle.
func Previous(h int32) int32 {
	if uint32(h)%3 == 0 {
		return h + 2
	}
	return h - 1
}

// From returns the vertex at which halfedge h starts.
func From(triangles [][3]uint32, h int32) uint32 { return triangles[uint32(h)/3][uint32(h)%3] }

// To returns the vertex at which halfedge h ends.
func To(triangles [][3]uint32, h int32) uint32 { return From(triangles, Next(h)) }

// Edge returns a number that the halfedges between the same two vertices share, whichever way they run.
func Edge(triangles [][3]uint32, h int32) uint64 {
	from, to := From(triangles, h), To(triangles, h)
	return uint64(min(from, to))<<32 | uint64(max(from, to))
}

// IsCollapsed reports whether a triangle names a vertex twice.
func IsCollapsed(t [3]uint32) bool { return t[0] == t[1] || t[1] == t[2] || t[2] == t[0] }

// Pairing tells which halfedges run between the same vertices in opposite directions.
type Pairing struct {
	// Twins gives each halfedge's partner, or None. As many as possible have one.
	Twins []int32
	// Open counts the halfedges without a partner.
	Open int
	// Crowded holds one halfedge of every pair that shares its edge with another pair.
	Crowded []int32
}

// Pair matches the halfedges of triangles, or single halfedges given by their two ends, in linear
// time. All indices must be below vertices.
func Pair[E [2]uint32 | [3]uint32](elements []E, vertices int) Pairing {
	var zero E
	sides := 2*len(zero) - 3
	// The rising halfedges are listed under their start, where the falling ones look them up.
	first := make([]int32, vertices+2)
	for _, e := range elements {
		for k := range sides {
			from := e[k]
			first[from+2] += int32((uint64(from) - uint64(e[following[len(e)][k]])) >> 63)
		}
	}
	for v := range vertices {
		first[v+2] += first[v+1]
	}
	rising := make([]uint64, first[vertices+1])
	p := Pairing{Twins: make([]int32, sides*len(elements)), Open: sides * len(elements)}
	for i, e := range elements {
		for k := range sides {
			p.Twins[sides*i+k] = None
			if from, to := e[k], e[following[len(e)][k]]; from < to {
				rising[first[from+1]] = uint64(to)<<32 | uint64(sides*i+k)
				first[from+1]++
			}
		}
	}
	const longList = 16
	for v := range vertices {
		if first[v+1]-first[v] > longList {
			slices.Sort(rising[first[v]:first[v+1]])
		}
	}
	for i, e := range elements {
		for k := range sides {
			from, to := e[k], e[following[len(e)][k]]
			if from <= to {
				continue
			}
			list := rising[first[to]:first[to+1]]
			if len(list) > longList {
				low, _ := slices.BinarySearch(list, uint64(from)<<32)
				high, _ := slices.BinarySearch(list, uint64(from+1)<<32)
				list = list[low:high]
			}
			h, twin, matches := int32(sides*i+k), int32(None), 0
			for _, entry := range list {
				if uint32(entry>>32) == from {
					matches++
					if twin == None && p.Twins[uint32(entry)] == None {
						twin = int32(uint32(entry))
					}
				}
			}
			if twin != None {
				p.Twins[h], p.Twins[twin] = twin, h
				p.Open -= 2
				if matches > 1 {
					p.Crowded = append(p.Crowded, h)
				}
			}
		}
	}
	return p
}

// PairProper is [Pair] for triangles of which some may be collapsed. Their halfedges get no partner, and
// do not count as open.
func PairProper(triangles [][3]uint32, vertices int) Pairing {
	collapsed := 0
	for i, t := range triangles {
		if IsCollapsed(t) {
			if collapsed == 0 {
				triangles = slices.Clone(triangles)
			}
			triangles[i] = [3]uint32{}
			collapsed++
		}
	}
	p := Pair(triangles, vertices)
	p.Open -= 3 * collapsed
	return p
}

// following[n][k] is the corner after k of n.
var following = [4][3]uint8{2: {1, 0}, 3: {1, 2, 0}}

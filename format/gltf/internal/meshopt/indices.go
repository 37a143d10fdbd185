package meshopt

// recent holds the latest sixteen of something.
type recent[T any] struct {
	items [16]T
	count byte
}

func (r *recent[T]) push(item T) {
	r.items[r.count%16] = item
	r.count++
}

// at returns an item by its age, from 0.
func (r *recent[T]) at(age byte) T { return r.items[(r.count-1-age)%16] }

// triangles decodes a list in which each triangle has a byte that refers to recent edges and vertices.
func (s *stream) triangles(out []byte, size int) {
	var edges recent[[2]uint32]
	var vertices recent[uint32]
	var unused, last uint32
	// vertex returns the first unused vertex for 0, one from the data for 15, or else a recent one.
	vertex := func(code, age byte) (v uint32, isNew bool) {
		switch code {
		case 0:
			unused++
			return unused - 1, true
		case 15:
			last += unzigzag(s.varint())
			return last, true
		}
		return vertices.at(age), false
	}
	codes := s.bytes(len(out) / size / 3)
	table := s.tail(16)
	for i, code := range codes {
		var t [3]uint32
		var isNew [3]bool
		if high, low := code>>4, code&15; high < 15 {
			t[0], t[1] = edges.at(high)[0], edges.at(high)[1]
			if low == 13 || low == 14 {
				last += 2*uint32(low-13) - 1
				t[2], isNew[2] = last, true
			} else {
				t[2], isNew[2] = vertex(low, low)
			}
		} else {
			others := table[low]
			if low >= 14 {
				others = s.byte()
				if others == 0 {
					unused = 0
				}
			}
			for k, choice := range [3]byte{low / 15 * 15, others >> 4, others & 15} {
				t[k], isNew[k] = vertex(choice, choice-1)
			}
			edges.push([2]uint32{t[1], t[0]})
		}
		edges.push([2]uint32{t[2], t[1]})
		edges.push([2]uint32{t[0], t[2]})
		for k, v := range t {
			if isNew[k] {
				vertices.push(v)
			}
			put(out[(3*i+k)*size:][:size], v)
		}
	}
}

// indices decodes differences, each from one of two earlier indices.
func (s *stream) indices(out []byte, size int) {
	s.tail(4)
	var last [2]uint32
	for ; len(out) > 0 && !s.short; out = out[size:] {
		v := s.varint()
		last[v&1] += unzigzag(v >> 1)
		put(out[:size], last[v&1])
	}
}

package meshopt

import "math/bits"

// groupSize is the number of differences that share a length in bits.
const groupSize = 16

// attributes decodes blocks of elements, in which each byte of an element has a plane of differences.
// The extended form, which is KHR_meshopt_compression's, chooses a coding for each plane and each
// channel of four bytes.
func (s *stream) attributes(out []byte, stride int, extended bool) {
	channels, tailSize := make([]byte, stride/4), max(32, stride)
	if extended {
		tailSize = max(24, stride+len(channels))
	}
	tail := s.tail(tailSize)
	if extended {
		tail, channels = tail[:tailSize-len(channels)], tail[tailSize-len(channels):]
	}
	last := tail[len(tail)-stride:]
	blockSize := stride * min(8192/stride&^(groupSize-1), 256)
	var plane [256]byte
	for len(out) > 0 && !s.short {
		block := out[:min(len(out), blockSize)]
		out = out[len(block):]
		count := len(block) / stride
		var controls []byte
		if extended {
			controls = s.bytes(stride / 4)
		}
		for k := range stride {
			switch {
			case !extended:
				s.plane(plane[:], count, [4]int{0, 2, 4, 8})
			case pair(controls, k) == 0:
				s.plane(plane[:], count, [4]int{0, 1, 2, 4})
			case pair(controls, k) == 1:
				s.plane(plane[:], count, [4]int{1, 2, 4, 8})
			case pair(controls, k) == 2:
				clear(plane[:])
			default:
				copy(plane[:], s.bytes(count))
			}
			for i, difference := range plane[:count] {
				block[i*stride+k] = difference
			}
		}
		for ; len(block) > 0; block = block[stride:] {
			for c, coding := range channels {
				accumulate(block[4*c:4*c+4], last[4*c:4*c+4], coding)
			}
			last = block
		}
	}
}

// pair returns the i-th two bits, the lowest first.
func pair(data []byte, i int) byte { return data[i/4] >> (i % 4 * 2) & 3 }

// plane reads count differences in groups, each of one of four lengths in bits. A difference of all
// ones stands for a whole byte that follows its group.
func (s *stream) plane(out []byte, count int, lengths [4]int) {
	groups := (count + groupSize - 1) / groupSize
	header := s.bytes((groups + 3) / 4)
	for g := range groups {
		group, length := out[g*groupSize:][:groupSize], lengths[pair(header, g)]
		packed := s.bytes(groupSize * length / 8)
		if length == 0 || length == 8 {
			clear(group[copy(group, packed):])
			continue
		}
		ones := byte(1<<length - 1)
		for i := range group {
			shift := 8 - length - i*length%8
			if length == 1 {
				shift = i % 8
			}
			group[i] = packed[i*length/8] >> shift & ones
			if group[i] == ones {
				group[i] = s.byte()
			}
		}
	}
}

// accumulate turns the differences of a channel into its value: by bytes, by 16 bits, or by exclusive or.
func accumulate(value, last []byte, coding byte) {
	if coding&3 == 2 {
		put(value, get(last)^bits.RotateLeft32(get(value), -int(coding>>4)))
		return
	}
	size := 1 + int(coding&1)
	for k := 0; k < len(value); k += size {
		put(value[k:k+size], get(last[k:k+size])+unzigzag(get(value[k:k+size])))
	}
}

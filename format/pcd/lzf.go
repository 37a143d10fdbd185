package pcd

// unpackLZF fills out from data, which alternates runs of bytes with references to earlier output.
// It reports whether the data makes exactly that much.
func unpackLZF(out, data []byte) bool {
	const longMatch = 7
	at := 0
	for len(data) >= 2 {
		length, low := int(data[0]>>5), int(data[0]&31)
		data = data[1:]
		if length == 0 {
			if low >= len(data) || low >= len(out)-at {
				return false
			}
			at += copy(out[at:], data[:low+1])
			data = data[low+1:]
			continue
		}
		if length == longMatch && len(data) >= 2 {
			length += int(data[0])
			data = data[1:]
		}
		distance := low<<8 + int(data[0]) + 1
		data = data[1:]
		if distance > at || length+2 > len(out)-at {
			return false
		}
		for range length + 2 {
			out[at] = out[at-distance]
			at++
		}
	}
	return at == len(out)
}

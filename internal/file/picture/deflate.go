package picture

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// deflater compresses filtered rows in the DEFLATE format. Their redundancy lies in small values and
// in runs of zeros, so it searches for nothing else, which makes it many times faster than zlib.
type deflater struct {
	tokens []uint16 // a literal byte, or runToken plus the length of a run that repeats the byte before
	out    []byte
}

const (
	runToken    = 256
	shortestRun = 3
	longestRun  = 258
	endOfBlock  = 256
	symbols     = 286
	longestCode = 15
)

// runSymbol returns the symbol of a run's length, and the extra bits that follow it.
func runSymbol(length int) (symbol int, extra uint32, extraBits int) {
	if length == longestRun {
		return symbols - 1, 0, 0
	}
	n := length - shortestRun
	extraBits = max(0, bits.Len(uint(n))-3)
	return endOfBlock + 1 + 4*extraBits + n>>extraBits, uint32(n & (1<<extraBits - 1)), extraBits
}

// compress returns data as blocks that end on a byte boundary and are not the last of their stream.
// The result is valid until the next call.
func (d *deflater) compress(data []byte) []byte {
	tokens := d.tokenize(data)
	var tokenCounts [1024]int
	for _, token := range tokens {
		tokenCounts[token%1024]++
	}
	var counts [symbols]int
	copy(counts[:], tokenCounts[:runToken])
	counts[endOfBlock] = 1
	for length := shortestRun; length <= longestRun; length++ {
		symbol, _, _ := runSymbol(length)
		counts[symbol] += tokenCounts[runToken+length]
	}
	lengths := codeLengths(counts)
	codes := canonicalCodes(lengths)

	// An entry holds all the bits of a token, above a byte that counts them.
	var table [1024]uint32
	for b := range runToken {
		table[b] = codes[b]<<8 | uint32(lengths[b])
	}
	for length := shortestRun; length <= longestRun; length++ {
		symbol, extra, extraBits := runSymbol(length)
		const distanceBits = 1 // the only distance is 1, and its code is 0
		table[runToken+length] = (codes[symbol]|extra<<lengths[symbol])<<8 | uint32(lengths[symbol]+extraBits+distanceBits)
	}

	d.out = slices.Grow(d.out[:0], 3*len(tokens)+256)
	w := bitWriter{out: d.out[:cap(d.out)]}.header(lengths)
	for _, token := range tokens {
		entry := table[token%1024]
		w = w.put(entry>>8, int(entry&0xff))
	}
	w = w.put(codes[endOfBlock], lengths[endOfBlock])
	w = w.put(0, 3) // an empty stored block pads to a whole byte
	w = w.put(0, -w.count&7).put(0xffff0000, 32)
	return w.out[:w.at]
}

func (d *deflater) tokenize(data []byte) []uint16 {
	d.tokens = slices.Grow(d.tokens[:0], len(data))
	tokens, n := d.tokens[:len(data)], 0
	for i := 0; i < len(data); {
		tokens[n] = uint16(data[i])
		n++
		if i+8 > len(data) || binary.LittleEndian.Uint64(data[i:])<<24 != 0 { // not five zeros
			i++
			continue
		}
		end := i
		for end+8 <= len(data) {
			zeros := bits.TrailingZeros64(binary.LittleEndian.Uint64(data[end:])) / 8
			end += zeros
			if zeros < 8 {
				break
			}
		}
		for i++; end-i >= shortestRun; n++ {
			length := min(end-i, longestRun)
			tokens[n], i = uint16(runToken+length), i+length
		}
	}
	return tokens[:n]
}

// bitWriter is passed by value so that it stays in registers.
type bitWriter struct {
	out     []byte
	at      int
	pending uint64
	count   int // of pending bits, below 8
}

func (w bitWriter) put(value uint32, count int) bitWriter {
	w.pending |= uint64(value) << (w.count & 7)
	w.count += count
	binary.LittleEndian.PutUint64(w.out[w.at:], w.pending)
	return bitWriter{w.out, w.at + w.count>>3, w.pending >> (w.count & 56), w.count & 7}
}

// header starts a block with its own Huffman codes, whose lengths are written in four bits each.
func (w bitWriter) header(lengths [symbols]int) bitWriter {
	const dynamicBlock, lengthSymbols = 2, 19
	w = w.put(dynamicBlock<<1, 3).put(symbols-257, 5).put(1, 5).put(lengthSymbols-4, 4)
	w = w.put(0, 9) // the three symbols that repeat a length come first, and are not used
	for range 16 {
		w = w.put(4, 3)
	}
	for _, length := range append(lengths[:], 1, 1) { // and two distances, to make a complete code
		w = w.put(uint32(bits.Reverse8(uint8(length))>>4), 4)
	}
	return w
}

// codeLengths returns the lengths of a Huffman code, none above longestCode, for two or more symbols.
func codeLengths(counts [symbols]int) (lengths [symbols]int) {
	var used []int
	for symbol, count := range counts {
		if count > 0 {
			used = append(used, symbol)
		}
	}
	slices.SortStableFunc(used, func(a, b int) int { return counts[a] - counts[b] })
	n := len(used)
	for least := 1; ; least *= 2 { // raising the rarest counts flattens the tree
		// Leaves and joined nodes each stand in order of weight, so the lightest heads one of the two.
		var weight, parent, depth [2 * symbols]int
		for i, symbol := range used {
			weight[i] = max(least, counts[symbol])
		}
		leaf, joined := 0, n
		for next := n; next < 2*n-1; next++ {
			for range 2 {
				lightest := &joined
				if leaf < n && (joined == next || weight[leaf] <= weight[joined]) {
					lightest = &leaf
				}
				weight[next] += weight[*lightest]
				parent[*lightest] = next
				*lightest++
			}
		}
		for i := 2*n - 3; i >= 0; i-- {
			depth[i] = depth[parent[i]] + 1
		}
		if slices.Max(depth[:n]) <= longestCode {
			for i, symbol := range used {
				lengths[symbol] = depth[i]
			}
			return lengths
		}
	}
}

// canonicalCodes returns the codes that DEFLATE assigns to lengths, with the first bit lowest.
func canonicalCodes(lengths [symbols]int) (codes [symbols]uint32) {
	next := uint32(0)
	for length := 1; length <= longestCode; length++ {
		for symbol, l := range &lengths {
			if l == length {
				codes[symbol] = bits.Reverse32(next) >> (32 - length)
				next++
			}
		}
		next <<= 1
	}
	return codes
}

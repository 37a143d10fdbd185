package input

import (
	"bytes"
	"encoding/binary"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// Text returns the file's content as [Decode] gives it. Do not change it.
func (f *File) Text() []byte {
	f.decode.Do(func() { f.text = Decode(f.Data) })
	return f.text
}

// Head returns the first few thousand bytes of Text without decoding the rest, for telling formats apart.
func (f *File) Head() []byte {
	f.peek.Do(func() { f.head = Decode(f.Data[:min(len(f.Data), 8192)]) })
	return f.head
}

// Decode returns text as UTF-8 without a byte-order mark, with "\n" for every line end. It reads UTF-8,
// and UTF-16 or UTF-32 with a mark (UTF-16 also without); bytes that are no UTF-8 count as Windows-1252.
// Padding at the end (NUL, Ctrl-Z) is dropped. Clean text is returned as it is, not copied.
func Decode(data []byte) []byte {
	if width, order := wideEncoding(data); width > 1 {
		data = narrow(data, width, order)
	}
	for bytes.HasPrefix(data, []byte("\ufeff")) {
		data = data[3:]
	}
	if !utf8.Valid(data) {
		data = fromWindows1252(data)
	}
	return unixLineEnds(bytes.TrimRight(data, "\x00\x1a"))
}

// wideEncoding returns the bytes in a code unit, and their order.
func wideEncoding(data []byte) (width int, order binary.ByteOrder) {
	switch start := string(data[:min(4, len(data))]); {
	case len(start) < 2:
		return 1, nil
	case start == "\xff\xfe\x00\x00":
		return 4, binary.LittleEndian
	case start == "\x00\x00\xfe\xff":
		return 4, binary.BigEndian
	case start[:2] == "\xff\xfe":
		return 2, binary.LittleEndian
	case start[:2] == "\xfe\xff":
		return 2, binary.BigEndian
	}
	// Without a mark, UTF-16 shows in the zero that goes with each ASCII character.
	var zeros [2]int
	pairs := min(len(data), 512) / 2
	for i, b := range data[:2*pairs] {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case 2*zeros[1] > pairs && 16*zeros[0] <= pairs:
		return 2, binary.LittleEndian
	case 2*zeros[0] > pairs && 16*zeros[1] <= pairs:
		return 2, binary.BigEndian
	}
	return 1, nil
}

func narrow(data []byte, width int, order binary.ByteOrder) []byte {
	text := make([]byte, 0, len(data)/width+16)
	for ; len(data) >= width; data = data[width:] {
		r := rune(order.Uint16(data))
		if width == 4 {
			r = rune(order.Uint32(data))
		} else if utf16.IsSurrogate(r) && len(data) >= 4 {
			r = utf16.DecodeRune(r, rune(order.Uint16(data[2:])))
			if r != utf8.RuneError {
				data = data[2:]
			}
		}
		text = utf8.AppendRune(text, r)
	}
	return text
}

// fromWindows1252 keeps what is valid UTF-8, since files that have been through two editors mix both.
func fromWindows1252(data []byte) []byte {
	text := make([]byte, 0, len(data)+len(data)/16)
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		text, data = utf8.AppendRune(text, r), data[size:]
	}
	return text
}

// unixLineEnds also reads CR CR LF, which comes of converting a file twice, as one line end.
func unixLineEnds(data []byte) []byte {
	end := bytes.IndexByte(data, '\r')
	if end < 0 {
		return data
	}
	text := make([]byte, 0, len(data))
	for ; end >= 0; end = bytes.IndexByte(data, '\r') {
		text, data = append(append(text, data[:end]...), '\n'), data[end+1:]
		if len(data) > 0 && data[0] == '\n' {
			data = data[1:]
		} else if len(data) > 1 && data[0] == '\r' && data[1] == '\n' {
			data = data[2:]
		}
	}
	return append(text, data...)
}

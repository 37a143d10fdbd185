package input

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"math"
)

// load returns the content of a file in the store, reading it at most once in a job.
func (j *job) load(name string) ([]byte, error) {
	j.mutex.Lock()
	data, ok := j.loaded[name]
	j.mutex.Unlock()
	if ok {
		return data, nil
	}
	data, err := j.snapshot.Ask("file "+name, func() ([]byte, error) { return j.read(name) })
	if err != nil {
		return nil, err
	}
	j.mutex.Lock()
	defer j.mutex.Unlock()
	j.loaded[name] = data
	return data, nil
}

func (j *job) read(name string) ([]byte, error) {
	file, err := j.store.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	if info.IsDir() {
		return nil, errDirectory
	}
	return j.slurp(file, info.Size())
}

// slurp reads a stream of about the given size and undoes gzip.
func (j *job) slurp(r io.Reader, size int64) ([]byte, error) {
	tooLarge := Exceeded("the input's size in bytes", "bytes", j.limits.Bytes)
	room := j.room()
	if size > room {
		return nil, tooLarge
	}
	data, err := readAll(cancellable{j.ctx, r}, size, room)
	if errors.Is(err, ErrLimit) {
		return nil, tooLarge
	} else if err != nil {
		return nil, err
	}
	if bytes.HasPrefix(data, []byte("\x1f\x8b\x08")) {
		return j.expand(func() (io.ReadCloser, error) { return gzip.NewReader(bytes.NewReader(data)) }, int64(len(data)))
	}
	j.spend(len(data))
	return data, nil
}

func (j *job) room() int64 {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	return max(0, min(j.limits.Bytes-j.bytes, math.MaxInt-1))
}

func (j *job) spend(n int) {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	j.bytes += int64(n)
}

// Expand returns all that the decompressor from open yields, given the size of the packed data. It
// refuses what grows out of proportion, or does not fit in the limit on bytes.
func (f *File) Expand(open func() (io.ReadCloser, error), packed int64) ([]byte, error) {
	return f.job.expand(open, packed)
}

// freeExpansion is the size below which data may be compressed by any ratio.
const freeExpansion = 64 << 20

func (j *job) expand(open func() (io.ReadCloser, error), packed int64) ([]byte, error) {
	most, tooLarge := j.room(), Exceeded("the unpacked size in bytes", "bytes", j.limits.Bytes)
	if allowed := max(freeExpansion, float64(packed)*float64(j.limits.Compression)); allowed < float64(most) {
		most, tooLarge = int64(allowed), Exceeded("the ratio of unpacked to packed size", "compression", j.limits.Compression)
	}
	r, err := open()
	var data []byte
	if err == nil {
		defer r.Close()
		data, err = readAll(cancellable{j.ctx, r}, 0, most)
	}
	if errors.Is(err, ErrLimit) {
		return nil, tooLarge
	} else if err != nil {
		return nil, cmp.Or(j.ctx.Err(), fmt.Errorf("the compressed data is damaged or cut short: %w", err))
	}
	j.spend(len(data))
	return data, nil
}

// readAll reads to the end, or fails with ErrLimit after most bytes. With the right size it allocates
// once; otherwise it gathers blocks, so that a refusal costs no copies.
func readAll(r io.Reader, size, most int64) ([]byte, error) {
	var blocks [][]byte
	total := int64(0)
	for next := max(size+1, 4096); ; next = min(total, 32<<20) {
		block := make([]byte, min(next, most-total+1))
		n, err := 0, error(nil)
		for n < len(block) && err == nil {
			var more int
			more, err = r.Read(block[n:])
			n += more
		}
		blocks = append(blocks, block[:n:n])
		total += int64(n)
		switch {
		case total > most:
			return nil, ErrLimit
		case errors.Is(err, io.EOF) && len(blocks) == 1:
			return blocks[0], nil
		case errors.Is(err, io.EOF):
			return bytes.Join(blocks, nil), nil
		case err != nil:
			return nil, err
		}
	}
}

// Reserve counts memory that the file's content will take, such as an image's pixels, against the
// limit on bytes.
func (f *File) Reserve(size int64) error {
	if size > f.job.room() {
		return Exceeded("the unpacked size in bytes", "bytes", f.job.limits.Bytes)
	}
	f.job.spend(int(size))
	return nil
}

package main

import (
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
)

// progressDelay keeps quick work from flashing a bar.
const progressDelay = 300 * time.Millisecond

// progress returns a function that shows how much of some work is done, as a bar on a terminal and
// nowhere else. It is safe for concurrent use.
func (j *job) progress(label string) func(done, total int) {
	j.endProgress()
	if j.flags.Quiet || !j.onTerminal() {
		return func(int, int) {}
	}
	start := time.Now()
	return func(done, total int) {
		if time.Since(start) < progressDelay || total <= 0 {
			return
		}
		j.terminal.Lock()
		defer j.terminal.Unlock()
		if j.bar == nil {
			j.bar = progressbar.NewOptions(total, progressbar.OptionSetWriter(j.stderr),
				progressbar.OptionSetDescription(label), progressbar.OptionSetWidth(30),
				progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionClearOnFinish())
		}
		_ = j.bar.Set(done) // a failed terminal is no reason to stop
	}
}

// endProgress takes the bar off the screen.
func (j *job) endProgress() {
	j.terminal.Lock()
	defer j.terminal.Unlock()
	if j.bar != nil {
		_ = j.bar.Clear()
		j.bar = nil
	}
}

func (j *job) onTerminal() bool {
	file, ok := j.stderr.(*os.File)
	if !ok || os.Getenv("TERM") == "dumb" {
		return false
	}
	info, err := file.Stat()
	return err == nil && info.Mode()&os.ModeCharDevice != 0
}

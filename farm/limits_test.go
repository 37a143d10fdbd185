package farm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go/jetstream"
)

// account returns the configuration of a server whose one account has the given JetStream limits.
func account(limits string) string {
	return "accounts { A { jetstream { " + limits + " }, users [{user: a, password: a}] } }\nno_auth_user: a"
}

var bounded = account("max_bytes_required: true, max_file: 64MB")

// onServers runs a test on loopback against the server that is built in, and against nats-server if that is
// installed, each with the given lines of configuration.
func onServers(t *testing.T, lines string, test func(t *testing.T, url string)) {
	configure := func(t *testing.T) string {
		name := filepath.Join(t.TempDir(), "nats.conf")
		text := fmt.Sprintf("listen: \"127.0.0.1:-1\"\njetstream { store_dir: %q, max_file: 256MB }\n%s\n", t.TempDir(), lines)
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		return name
	}
	t.Run("built in", func(t *testing.T) { test(t, foreign(t, must(server.ProcessConfigFile(configure(t))))) })
	t.Run("installed", func(t *testing.T) {
		ports := t.TempDir()
		program := exec.CommandContext(t.Context(), "nats-server", "--config", configure(t), "--ports_file_dir", ports)
		if err := program.Start(); err != nil {
			t.Skip(err)
		}
		t.Cleanup(func() { _ = program.Wait() })
		for range 3000 {
			text, _ := os.ReadFile(filepath.Join(ports, fmt.Sprintf("nats-server_%d.ports", program.Process.Pid)))
			if fields := strings.Split(string(text), `"`); len(fields) > 4 { // {"nats":["URL"]}
				test(t, fields[3])
				return
			}
			time.Sleep(20 * time.Millisecond)
		}
		t.Fatal("the server does not start")
	})
}

func TestLimitsAreMetOrNamed(t *testing.T) {
	for name, c := range map[string]struct {
		lines string
		size  int // of the bundle, and of each result
		need  string
	}{
		"small messages":     {"max_payload: 1024", 1 << 20, ""},
		"tiny messages":      {"max_payload: 512", 1, "max_payload"},
		"bounded streams":    {bounded, 1 << 20, ""},
		"no total":           {account("max_bytes_required: true"), 1 << 20, ""},
		"small streams":      {account("max_bytes_required: true, disk_max_stream_bytes: 6MB"), 1 << 20, ""},
		"no room for all":    {bounded, 5 << 20, "more JetStream file storage"},
		"no room for bundle": {account("max_bytes_required: true, max_file: 1MB"), 1 << 20, "more JetStream file storage"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			onServers(t, c.lines, func(t *testing.T, url string) {
				data, options := bytes.Repeat([]byte("x"), c.size), Options{Version: strings.Repeat("v", 60)}
				if c.need != "max_payload" {
					work(t, url, options, func(context.Context, int) ([]byte, error) { return data, nil })
				}
				err := Run(t.Context(), url, Job{Bundle: data, Tasks: 3, Receive: func(task int, result []byte) error {
					if !bytes.Equal(result, data) {
						t.Errorf("task %d gives the wrong %d bytes", task, len(result))
					}
					return nil
				}}, options)
				if (err == nil) != (c.need == "") || !strings.Contains(fmt.Sprint(err), c.need) {
					t.Errorf("the error is %v", err)
				}
			})
		})
	}
}

func TestOnlyOneAtATimeMakesAStream(t *testing.T) {
	onServers(t, "", func(t *testing.T, url string) {
		var all sync.WaitGroup
		var inside, done atomic.Int32
		for _, l := range slices.Repeat([]*link{look(t, url), look(t, url), look(t, url), look(t, url)}, 2) {
			all.Go(func() {
				err := l.alone(t.Context(), queueName, func() error {
					defer inside.Add(-1)
					if inside.Add(1) > 1 {
						return errors.New("two are at it")
					}
					done.Add(1)
					_, err := l.setUpQueue(t.Context())
					return err
				})
				if err != nil {
					t.Error(err)
				}
			})
		}
		all.Wait()
		if done.Load() != 8 {
			t.Errorf("%d of 8 had their turn", done.Load())
		}
	})
}

func TestOldServers(t *testing.T) {
	for version, fit := range map[string]bool{"1.10.0": false, "2.8.4": false, "2.9.10": true, "2.10.0-beta": true, "3.0.0": true} {
		if err := checkServer(version, leastPayload); (err == nil) != fit {
			t.Errorf("%s gives %v", version, err)
		}
	}
	q := must(look(t, serve(t, ServerOptions{Version: `v"1`})).js.Stream(t.Context(), queueName))
	kept := labels(&jetstream.StreamInfo{Config: jetstream.StreamConfig{Description: q.CachedInfo().Config.Description}})
	if kept[versionKey] != `v"1` || kept[pinnedKey] == "" {
		t.Errorf("without metadata, the labels are %v", kept)
	}
}

func TestAWorkerWaitsAtAPortThatHangsUp(t *testing.T) {
	port := must(net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)}))
	defer background(t, func(ctx context.Context) error {
		defer port.Close()
		return Work(ctx, "nats://"+port.Addr().String(), nil, Options{})
	})()
	const info = "INFO {\"proto\":1}\r\n"
	// Each call after the first shows that the worker has borne the one before.
	for _, c := range []struct {
		greeting string
		linger   int // 0 resets the connection
	}{{"", -1}, {"", 0}, {"INFO {", -1}, {info, -1}, {info, 0}, {"", -1}} {
		call, err := port.AcceptTCP()
		if err != nil {
			t.Fatal(err)
		}
		_, _ = call.Write([]byte(c.greeting))
		_ = call.SetLinger(c.linger)
		call.Close()
	}
}

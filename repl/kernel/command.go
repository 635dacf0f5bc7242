package kernel

import (
	"context"
	"io"
	"log"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"
	"time"
)

const usage = `Usage:
  chocorepl kernel install [DIR]        register the kernel in Jupyter's data folder:
                                        DIR, else $JUPYTER_DATA_DIR, else your own
  chocorepl kernel export DIR [COURSE]  write the lessons as notebooks in DIR
  chocorepl kernel run FILE             serve a connection file; Jupyter does this
`

// IsCommand reports whether the arguments of the program are for Main. Others name a script called kernel.
func IsCommand(args []string) bool {
	if len(args) == 0 || args[0] != "kernel" {
		return false
	}
	hasVerb := len(args) > 1 && slices.Contains([]string{"install", "run", "export"}, args[1])
	fromJupyter := len(args) > 2 && args[1] == "run" && strings.HasSuffix(args[2], ".json")
	return fromJupyter || hasVerb && !namesScript(args[1]) || !namesScript("kernel")
}

func namesScript(word string) bool {
	return slices.ContainsFunc([]string{word, word + ".choco", word + ".cl"}, func(script string) bool {
		info, err := os.Stat(script)
		return err == nil && !info.IsDir()
	})
}

// Main does `chocorepl kernel ARGS`, and returns the exit status.
func Main(args []string, version string, stdout, stderr io.Writer) int {
	if slices.Contains(args, "--help") || slices.Contains(args, "-h") {
		io.WriteString(stdout, usage)
		return 0
	}
	logger := log.New(stderr, "chocorepl kernel: ", 0)
	var done string
	var err error
	switch verb, operands := splitVerb(args); {
	case verb == "install" && len(operands) <= 1:
		done, err = install(strings.Join(operands, ""))
	case verb == "export" && (len(operands) == 1 || len(operands) == 2):
		done, err = export(context.Background(), operands[0], strings.Join(operands[1:], ""))
	case verb == "run" && len(operands) == 1:
		err = run(operands[0], version, logger)
	default:
		io.WriteString(stderr, usage)
		return 2
	}
	if err != nil {
		logger.Print(err)
		return 1
	}
	io.WriteString(stdout, done)
	return 0
}

// splitVerb gives no verb if there is a flag, since no command takes one.
func splitVerb(args []string) (verb string, operands []string) {
	if len(args) == 0 || slices.ContainsFunc(args, func(arg string) bool { return strings.HasPrefix(arg, "-") }) {
		return "", nil
	}
	return args[0], args[1:]
}

func run(connectionPath, version string, logger *log.Logger) error {
	file, err := readConnectionFile(connectionPath)
	if err != nil {
		return err
	}
	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt)
	defer signal.Stop(interrupts)
	ctx, stop := signal.NotifyContext(context.Background(), syscall.SIGTERM)
	defer stop()
	c, err := listen(context.Background(), file, logger) // not ctx: the last replies go out after its end
	if err != nil {
		return err
	}
	defer c.close()
	if os.Getenv("JPY_PARENT_PID") != "" {
		go stopWhenOrphaned(ctx, stop)
	}
	serve(ctx, c, version, interrupts)
	return nil
}

// stopWhenOrphaned ends a kernel whose Jupyter died without a word.
func stopWhenOrphaned(ctx context.Context, stop func()) {
	parent := os.Getppid()
	for ctx.Err() == nil && os.Getppid() == parent {
		time.Sleep(time.Second)
	}
	stop()
}

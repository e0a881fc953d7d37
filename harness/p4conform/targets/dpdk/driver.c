/* Runs a pipeline specification on DPDK's software switch, with ports that are plain memory.
 *
 * Usage: driver SPEC ORDERS. An order is a line:
 *     packet PORT HEX       repeated on standard output, with an `expect` line for each output
 *     add|default TABLE ENTRY   in the syntax of rte_swx_ctl_pipeline_table_entry_read
 * With no arguments it only starts DPDK. The exit status is LIMIT for what this DPDK does not take,
 * with the reason on standard error.
 */
#include <rte_eal.h>
#include <rte_mbuf.h>
#include <rte_swx_ctl.h>
#include <rte_swx_pipeline.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Only the static library has these. The shared one can load only C that it has generated. */
struct pipeline_spec *pipeline_spec_parse(FILE *, uint32_t *line, const char **message);
int pipeline_spec_configure(struct rte_swx_pipeline *, struct pipeline_spec *, const char **message);

enum { LIMIT = 3, PORTS = 512, HEADROOM = 1 << 16, LONGEST = 1 << 16 };

static uint8_t buffer[HEADROOM + 2 * LONGEST];
/* DPDK's own drop port frees a packet's mbuf. This one is shared, so that only lowers its count. */
static struct rte_mbuf mbuf;
static uint32_t length;
static long arrival = -1;
static int idle_polls;

static void limit(const char *what, const char *detail) {
    fprintf(stderr, "%s%s\n", what, detail);
    exit(LIMIT);
}

/* A port is its number plus one, since a null pointer would be a failure. */
static void *create(void *port) { return port; }
static void ignore(void *port) { (void)port; }
static void in_stats(void *port, struct rte_swx_port_in_stats *stats) { (void)port, (void)stats; }
static void out_stats(void *port, struct rte_swx_port_out_stats *stats) { (void)port, (void)stats; }

static int receive(void *port, struct rte_swx_pkt *packet) {
    if ((long)port - 1 != arrival) {
        idle_polls += arrival < 0;
        return 0;
    }
    *packet = (struct rte_swx_pkt){.handle = &mbuf, .pkt = buffer, .offset = HEADROOM, .length = length};
    rte_mbuf_refcnt_set(&mbuf, 2);
    arrival = -1;
    return 1;
}

static void transmit(void *port, struct rte_swx_pkt *packet) {
    if ((long)port - 1 == PORTS) limit("the pipeline has 512 ports, and sends to another", "");
    if (packet->length > HEADROOM + LONGEST) {
        fprintf(stderr, "the pipeline sends a packet of negative length\n");
        exit(1);
    }
    printf("expect %ld ", (long)port - 1);
    for (uint32_t n = 0; n < packet->length; n++) printf("%02X", packet->pkt[packet->offset + n]);
    printf("\n");
}

static void copy(void *port, struct rte_swx_pkt *packet, uint32_t most) {
    (void)most;
    transmit(port, packet);
}

static struct rte_swx_pipeline *load(const char *path) {
    struct rte_swx_port_in_ops in = {create, ignore, receive, in_stats};
    struct rte_swx_port_out_ops out = {create, ignore, transmit, transmit, copy, ignore, out_stats};
    struct rte_swx_pipeline *pipeline;
    struct pipeline_spec *spec;
    const char *message = "it cannot be built";
    uint32_t line;
    FILE *file = fopen(path, "r");
    int failed = !file || rte_swx_pipeline_config(&pipeline, "pipeline", 0)
        || rte_swx_pipeline_port_in_type_register(pipeline, "memory", &in)
        || rte_swx_pipeline_port_out_type_register(pipeline, "memory", &out);
    for (long n = 0; n <= PORTS && !failed; n++)
        failed = (n < PORTS && rte_swx_pipeline_port_in_config(pipeline, n, "memory", (void *)(n + 1)))
            || rte_swx_pipeline_port_out_config(pipeline, n, "memory", (void *)(n + 1));
    if (failed || !(spec = pipeline_spec_parse(file, &line, &message))
        || pipeline_spec_configure(pipeline, spec, &message) || rte_swx_pipeline_build(pipeline))
        limit("this DPDK does not load the compiler's output: ", message);
    return pipeline;
}

static void run(struct rte_swx_pipeline *pipeline, const char *port, const char *digits) {
    printf("packet %s %s\n", port, digits);
    memset(buffer, 0, sizeof buffer);
    for (length = 0; digits[2 * length]; length++) {
        char pair[] = {digits[2 * length], digits[2 * length + 1], 0};
        buffer[HEADROOM + length] = strtoul(pair, NULL, 16);
    }
    arrival = atol(port);
    /* Sixteen threads take turns, and each poll ends a turn. A packet takes many turns, but far
     * fewer than this while another thread is polling. */
    for (idle_polls = 0; idle_polls < 1 << 17;) rte_swx_pipeline_run(pipeline, 256);
    fflush(stdout);
}

static void change(struct rte_swx_ctl_pipeline *control, char *order, char *table, char *text) {
    struct rte_swx_table_entry *entry = rte_swx_ctl_pipeline_table_entry_read(control, table, text, NULL);
    int (*apply)(struct rte_swx_ctl_pipeline *, const char *, struct rte_swx_table_entry *) =
        strcmp(order, "add") ? rte_swx_ctl_pipeline_table_default_entry_add
                             : rte_swx_ctl_pipeline_table_entry_add;
    if (!entry || apply(control, table, entry) || rte_swx_ctl_pipeline_commit(control, 1))
        limit("this DPDK does not take an entry for the table ", table);
}

int main(int count, char **words) {
    char *options[] = {"driver", "--no-huge", "-m", "2048", "--no-pci", "--no-shconf",
                       "--no-telemetry", "--log-level", "*:critical"};
    /* Under a bound on the size of files, DPDK then falls back on anonymous memory. */
    signal(SIGXFSZ, SIG_IGN);
    if (rte_eal_init(sizeof options / sizeof *options, options) < 0) return 127;
    signal(SIGXFSZ, SIG_DFL);
    if (count == 1) return 0;
    if (count != 3 || !freopen(words[2], "r", stdin)) return 127;
    struct rte_swx_pipeline *pipeline = load(words[1]);
    struct rte_swx_ctl_pipeline *control = rte_swx_ctl_pipeline_create(pipeline);
    if (!control) limit("this DPDK cannot create the program's tables", "");
    char *line = NULL, *rest;
    for (size_t size = 0; getline(&line, &size, stdin) > 0;) {
        char *order = strtok_r(line, " \n", &rest), *subject = strtok_r(NULL, " \n", &rest);
        rest[strcspn(rest, "\n")] = 0;
        if (!strcmp(order, "packet")) run(pipeline, subject, rest);
        else change(control, order, subject, rest);
    }
    return 0;
}

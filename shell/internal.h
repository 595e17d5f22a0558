/* What the files of the shell offer each other. */
#pragma once

#include <shell.h>

#define LINE_SIZE 1024
#define MAX_WORDS 128
#define MAX_STAGES 8
#define PROMPT "xsh $ "

enum line_result {
	LINE_READ,
	LINE_TOO_LONG,
	LINE_END_OF_INPUT
};

/* Prompts for a line and lets the user edit it. */
enum line_result read_line(char line[LINE_SIZE]);

struct parsed_line {
	char text[LINE_SIZE];	    /* the words, without their quotes */
	char *words[MAX_WORDS + 1]; /* with a NULL after each command's */
	int32 count;
	char **commands[MAX_STAGES]; /* where each command of the pipeline begins */
	int32 stages;
	bool background;
};

/* Returns what is wrong with the line, or NULL. */
const char *parse_line(const char *line, struct parsed_line *parsed);

enum job_outcome {
	JOB_SUCCEEDED,
	JOB_FAILED,
	JOB_STUCK
};

/* Returns when the job has ended, or at once if it is to run in the background. */
enum job_outcome run_job(const char *line);

/* Checks the number of arguments, and runs the command in the calling process. */
shellcmd invoke(const struct command *command, int32 nargs, char *args[]);
const struct command *built_in_command(const char *name);

void jobs_init(void);

/* Kills the jobs that were started with &, and names their processes. */
void stop_background_jobs(void);

/* Makes the program's functions commands. A second call does nothing. */
void add_program_commands(void);

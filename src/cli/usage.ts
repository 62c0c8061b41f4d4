import { CRAWL_LIMITS } from '../tools/crawl';

/** A wrong call. The command prints the message, and exits with 2. */
export class UsageError extends Error {}

/** What a command prints, and its exit code: 0 when all is well, 1 on a finding. */
export interface CommandResult {
  stdout?: string;
  stderr?: string;
  code: number;
}

export const HELP = `Usage: express-hypermedia <command> [options]

  routes <module> [--json]                print the route table
  check <module> [--strict[=all]]         run api.verify()
      --strict                            fail on a fixed set of advice too
      --strict=all                        fail on all advice, also on kinds that an upgrade adds
  types <module> --out <file> [--strict] [--check]
                                          write the types of the route names
      --strict                            also type values, link maps' keys and fields, and res.json
      --check                             write nothing, and fail if the file is stale
  openapi <module> [--api-version <v>] [--typed-links]
                                          print an OpenAPI 3.1 document
      --typed-links                       say in each link's type which operation it leads to
  crawl <url> [--header <h>] [--max <n>] [--mermaid]
                                          follow the GET links on that origin, and name the dead ones
      --header "Name: value"              send a header; may be repeated
      --max <n>                           make at most n requests (default ${CRAWL_LIMITS.requests})
      --mermaid                           print the links as a Mermaid graph

  -h, --help                              print this help
  -v, --version                           print the version

<module> is a JavaScript or TypeScript file that exports the api as "api" or as its default.
Exit codes: 0 all is well, 1 a finding, 2 a wrong call.
`;

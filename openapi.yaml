openapi: 3.1.0
info:
  title: Wearcast
  version: 0.1.0
  description: 'When to replace a part, from expert judgement and the few failure records there are. Start with `/v1/plan`.


    Ages and costs are in whichever one unit you use. An infinite or undefined number is `null`. Every result has `warnings`,
    and every error is a problem document that points at the field. The `lifetime` of any result can be sent to any route
    that takes one.

    '
security:
- ApiKey: []
- {}
paths:
  /v1/plan:
    post:
      operationId: plan
      tags:
      - computations
      summary: From experts, records and costs to a replacement interval
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Plan'
          headers:
            Cache-Status:
              description: '`wearcast; hit` if the result came from the cache.'
              schema:
                type: string
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
        '202':
          $ref: '#/components/responses/Accepted'
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '409':
          $ref: '#/components/responses/Cancelled'
        '413':
          $ref: '#/components/responses/TooLarge'
        '414':
          $ref: '#/components/responses/AddressTooLong'
        '415':
          $ref: '#/components/responses/WrongMediaType'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '431':
          $ref: '#/components/responses/HeadersTooLarge'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
        '504':
          $ref: '#/components/responses/Overrun'
      description: The whole chain for one part. To update a plan, send it again with all the records.
      parameters:
      - $ref: '#/components/parameters/Prefer'
      - $ref: '#/components/parameters/Cache-Control'
      - $ref: '#/components/parameters/X-Request-Id'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PlanRequest'
            example:
              experts:
              - kind: three_point
                low: 5
                mode: 8
                high: 15
              - kind: three_point
                low: 2
                mode: 4
                high: 7
              - kind: three_point
                low: 6
                mode: 9
                high: 12
              records:
                age:
                - 4
                - 10
                - 11
                - 13
                - 15
                - 3
                - 6
                - 9
                - 12
                failed:
                - true
                - true
                - true
                - true
                - true
                - false
                - false
                - false
                - false
                count:
                - 1
                - 1
                - 1
                - 1
                - 1
                - 4
                - 3
                - 2
                - 1
              costs:
                preventive: 2
                failure: 20
  /v1/cost/optimize:
    post:
      operationId: cost_optimize
      tags:
      - computations
      summary: The interval that costs least, for any lifetime
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Recommendation'
          headers:
            Cache-Status:
              description: '`wearcast; hit` if the result came from the cache.'
              schema:
                type: string
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
        '202':
          $ref: '#/components/responses/Accepted'
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '409':
          $ref: '#/components/responses/Cancelled'
        '413':
          $ref: '#/components/responses/TooLarge'
        '414':
          $ref: '#/components/responses/AddressTooLong'
        '415':
          $ref: '#/components/responses/WrongMediaType'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '431':
          $ref: '#/components/responses/HeadersTooLarge'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
        '504':
          $ref: '#/components/responses/Overrun'
      description: Finds the global optimum, or says that running to failure is cheaper.
      parameters:
      - $ref: '#/components/parameters/Prefer'
      - $ref: '#/components/parameters/Cache-Control'
      - $ref: '#/components/parameters/X-Request-Id'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/OptimizeRequest'
            example:
              lifetime:
                kind: weibull
                shape: 2.5
                scale: 12
              costs:
                preventive: 2
                failure: 20
  /v1/lifetime/evaluate:
    post:
      operationId: lifetime_evaluate
      tags:
      - computations
      summary: The curves, mean and quantiles of any lifetime
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Evaluation'
          headers:
            Cache-Status:
              description: '`wearcast; hit` if the result came from the cache.'
              schema:
                type: string
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
        '202':
          $ref: '#/components/responses/Accepted'
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '409':
          $ref: '#/components/responses/Cancelled'
        '413':
          $ref: '#/components/responses/TooLarge'
        '414':
          $ref: '#/components/responses/AddressTooLong'
        '415':
          $ref: '#/components/responses/WrongMediaType'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '431':
          $ref: '#/components/responses/HeadersTooLarge'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
        '504':
          $ref: '#/components/responses/Overrun'
      description: Reliability, density, failure rate and mean residual life, ready to plot.
      parameters:
      - $ref: '#/components/parameters/Prefer'
      - $ref: '#/components/parameters/Cache-Control'
      - $ref: '#/components/parameters/X-Request-Id'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/EvaluationRequest'
            example:
              lifetime:
                kind: weibull
                shape: 2.5
                scale: 12
              times:
              - 0
              - 6
              - 12
              - 18
              probabilities:
              - 0.1
              - 0.5
  /v1/fleet/plan:
    post:
      operationId: fleet_plan
      tags:
      - computations
      summary: Every asset's interval, when it is due, and the fleet's forecast
      responses:
        '200':
          description: The result, or its table if `Accept` prefers `text/csv`.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FleetPlan'
            text/csv:
              schema:
                type: string
          headers:
            Cache-Status:
              description: '`wearcast; hit` if the result came from the cache.'
              schema:
                type: string
            Content-Disposition:
              description: With CSV, a name for the file.
              schema:
                type: string
            Vary:
              description: '`Accept`.'
              schema:
                type: string
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
        '202':
          $ref: '#/components/responses/Accepted'
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '409':
          $ref: '#/components/responses/Cancelled'
        '413':
          $ref: '#/components/responses/TooLarge'
        '414':
          $ref: '#/components/responses/AddressTooLong'
        '415':
          $ref: '#/components/responses/WrongMediaType'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '431':
          $ref: '#/components/responses/HeadersTooLarge'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
        '504':
          $ref: '#/components/responses/Overrun'
      description: Plans each type of part, then each asset at its own age and costs. A type that cannot be planned is listed
        in `errors`, and the rest is answered.
      parameters:
      - $ref: '#/components/parameters/Prefer'
      - $ref: '#/components/parameters/Cache-Control'
      - $ref: '#/components/parameters/X-Request-Id'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/FleetRequest'
            example:
              types:
              - name: seal
                experts:
                - kind: three_point
                  low: 5
                  mode: 8
                  high: 15
                - kind: three_point
                  low: 2
                  mode: 4
                  high: 7
                - kind: three_point
                  low: 6
                  mode: 9
                  high: 12
                records:
                  age:
                  - 4
                  - 10
                  - 11
                  - 13
                  - 15
                  - 3
                  - 6
                  - 9
                  - 12
                  failed:
                  - true
                  - true
                  - true
                  - true
                  - true
                  - false
                  - false
                  - false
                  - false
                  count:
                  - 1
                  - 1
                  - 1
                  - 1
                  - 1
                  - 4
                  - 3
                  - 2
                  - 1
                costs:
                  preventive: 2
                  failure: 20
              - name: belt
                lifetime:
                  kind: weibull
                  shape: 2.5
                  scale: 12
                costs:
                  preventive: 1
                  failure: 6
              assets:
                id:
                - P-1
                - P-2
                - F-1
                type:
                - seal
                - seal
                - belt
                age:
                - 1
                - 11
                - 2
              horizon: 12
              period: 3
  /v1/shutdowns/plan:
    post:
      operationId: shutdowns_plan
      tags:
      - computations
      summary: Which replacements to make in which planned stop
      responses:
        '200':
          description: The result, or its table if `Accept` prefers `text/csv`.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ShutdownPlan'
            text/csv:
              schema:
                type: string
          headers:
            Cache-Status:
              description: '`wearcast; hit` if the result came from the cache.'
              schema:
                type: string
            Content-Disposition:
              description: With CSV, a name for the file.
              schema:
                type: string
            Vary:
              description: '`Accept`.'
              schema:
                type: string
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
        '202':
          $ref: '#/components/responses/Accepted'
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '409':
          $ref: '#/components/responses/Cancelled'
        '413':
          $ref: '#/components/responses/TooLarge'
        '414':
          $ref: '#/components/responses/AddressTooLong'
        '415':
          $ref: '#/components/responses/WrongMediaType'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '431':
          $ref: '#/components/responses/HeadersTooLarge'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
        '504':
          $ref: '#/components/responses/Overrun'
      description: Plans the fleet, and then places each asset's next replacement so that the stops save most within their
        hours and budgets. Plan again after each stop.
      parameters:
      - $ref: '#/components/parameters/Prefer'
      - $ref: '#/components/parameters/Cache-Control'
      - $ref: '#/components/parameters/X-Request-Id'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ShutdownsRequest'
            example:
              types:
              - name: belt
                lifetime:
                  kind: weibull
                  shape: 2.5
                  scale: 12
                costs:
                  preventive: 10
                  failure: 60
                shutdown_cost: 4
                hours: 2
              assets:
                id:
                - F-1
                - F-2
                - F-3
                type:
                - belt
                - belt
                - belt
                age:
                - 0
                - 3
                - 5
              shutdowns:
              - name: Easter
                time: 1
                hours: 3
              - name: Summer
                time: 4
                setup_cost: 2
  /v1/records/import:
    post:
      operationId: records_import
      tags:
      - computations
      summary: A life table or a log of work orders to records
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ImportedRecords'
          headers:
            Cache-Status:
              description: '`wearcast; hit` if the result came from the cache.'
              schema:
                type: string
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
        '202':
          $ref: '#/components/responses/Accepted'
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '409':
          $ref: '#/components/responses/Cancelled'
        '413':
          $ref: '#/components/responses/TooLarge'
        '414':
          $ref: '#/components/responses/AddressTooLong'
        '415':
          $ref: '#/components/responses/WrongMediaType'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '431':
          $ref: '#/components/responses/HeadersTooLarge'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
        '504':
          $ref: '#/components/responses/Overrun'
      description: Reads a table with a row for each life, each event, or each part in service. The result's `records` go
        to /v1/plan, and its `groups` and `assets` to /v1/fleet/plan. A file that cannot be read without a guess is refused
        with a 422, whose `errors` are all the questions, each with its rows and the option that settles it.
      parameters:
      - name: as_of
        in: query
        description: When observation ends, such as 2024-07-19. The file's latest date if left out.
        schema:
          type: string
        example: '2024-07-19'
      - name: unit
        in: query
        description: The unit of ages that are worked out from dates.
        schema:
          type: string
          enum:
          - hours
          - days
          - weeks
          - months
          - years
          default: days
      - name: date_order
        in: query
        description: The order of day, month and year in 01/02/03.
        schema:
          type: string
          enum:
          - dmy
          - mdy
          - ymd
      - name: decimal
        in: query
        description: 'The decimal mark: with `point`, 1.250 is one and a quarter.'
        schema:
          type: string
          enum:
          - point
          - comma
      - name: encoding
        in: query
        description: The encoding of a text file, such as utf-8, cp1252 or shift_jis.
        schema:
          type: string
      - name: delimiter
        in: query
        description: What separates the cells of a text file.
        schema:
          type: string
          enum:
          - comma
          - semicolon
          - tab
          - pipe
          - space
      - name: header_row
        in: query
        description: The row that names the columns, from 1; 0 if there is none.
        schema:
          type: integer
          minimum: 0
      - name: layout
        in: query
        description: Whether a row is a life, an event, or a part in service.
        schema:
          type: string
          enum:
          - life_table
          - event_log
          - asset_list
      - name: bad_rows
        in: query
        description: What to do with a row that cannot be read.
        schema:
          type: string
          enum:
          - refuse
          - skip
          default: refuse
      - name: earliest_date
        in: query
        description: Rows dated before this, as by a placeholder such as 1970-01-01, are skipped.
        schema:
          type: string
      - name: failures_from
        in: query
        description: The date from which a log holds every failure. Service before it counts towards a part's age, and not
          as evidence. If left out, the log's start, unless its failures plainly begin later.
        schema:
          type: string
      - name: meter_start
        in: query
        description: Whether each part was new at meter reading 0.
        schema:
          type: string
          enum:
          - zero
          - unknown
      - name: job_span
        in: query
        description: Failures and replacements of one part that follow each other within so many days, or meter units, are
          one job. With 0, only rows of one date and time, or of one order, are.
        schema:
          type: integer
          minimum: 0
      - name: silent_assets
        in: query
        description: What became of an asset whose rows stop long before `as_of`.
        schema:
          type: string
          enum:
          - running
          - retired
          default: running
      - name: age_column
        in: query
        description: 'The column that holds the age at which a life ended, or the upper bound of an inspection: its header,
          its position such as `#3`, or `-` for none.'
        schema:
          type: string
      - name: state_column
        in: query
        description: 'The column that holds how a life ended, in words or with 1 for a failure: its header, its position such
          as `#3`, or `-` for none.'
        schema:
          type: string
      - name: censored_column
        in: query
        description: 'The column that holds a flag that is 0 for a failure and 1 for none: its header, its position such as
          `#3`, or `-` for none.'
        schema:
          type: string
      - name: failures_column
        in: query
        description: 'The column that holds how many units failed at the row''s age, or with no age, their ages: its header,
          its position such as `#3`, or `-` for none.'
        schema:
          type: string
      - name: suspensions_column
        in: query
        description: 'The column that holds how many units left unfailed at the row''s age, or with no age, theirs: its header,
          its position such as `#3`, or `-` for none.'
        schema:
          type: string
      - name: count_column
        in: query
        description: 'The column that holds how many units a row stands for: its header, its position such as `#3`, or `-`
          for none.'
        schema:
          type: string
      - name: entry_age_column
        in: query
        description: 'The column that holds the age at which observation began: its header, its position such as `#3`, or
          `-` for none.'
        schema:
          type: string
      - name: last_ok_age_column
        in: query
        description: 'The column that holds the age at which a part was last seen working: its header, its position such as
          `#3`, or `-` for none.'
        schema:
          type: string
      - name: cause_column
        in: query
        description: 'The column that holds the cause of a failure: its header, its position such as `#3`, or `-` for none.'
        schema:
          type: string
      - name: installed_column
        in: query
        description: 'The column that holds the date on which a life began: its header, its position such as `#3`, or `-`
          for none.'
        schema:
          type: string
      - name: removed_column
        in: query
        description: 'The column that holds the date on which a life ended, blank if it has not: its header, its position
          such as `#3`, or `-` for none.'
        schema:
          type: string
      - name: asset_column
        in: query
        description: 'The column that holds the asset''s id: its header, its position such as `#3`, or `-` for none. `(name)`
          takes the name of each sheet or file.'
        schema:
          type: string
      - name: component_column
        in: query
        description: 'The column that holds the component, by which lives are grouped: its header, its position such as `#3`,
          or `-` for none. `(name)` takes the name of each sheet or file.'
        schema:
          type: string
      - name: date_column
        in: query
        description: 'The column that holds the date of an event: its header, its position such as `#3`, or `-` for none.'
        schema:
          type: string
      - name: meter_column
        in: query
        description: 'The column that holds the asset''s running meter at an event: its header, its position such as `#3`,
          or `-` for none.'
        schema:
          type: string
      - name: event_column
        in: query
        description: 'The column that holds what happened at an event: its header, its position such as `#3`, or `-` for none.'
        schema:
          type: string
      - name: failed_column
        in: query
        description: 'The column that holds the date of failure, beside one for the date of removal without failure: its header,
          its position such as `#3`, or `-` for none.'
        schema:
          type: string
      - name: description_column
        in: query
        description: 'The column that holds the free text of an order: its header, its position such as `#3`, or `-` for none.'
        schema:
          type: string
      - name: status_column
        in: query
        description: 'The column that holds whether an order was carried out: its header, its position such as `#3`, or `-`
          for none.'
        schema:
          type: string
      - name: order_column
        in: query
        description: 'The column that holds the number of an order, whose rows for one part are one job: its header, its position
          such as `#3`, or `-` for none.'
        schema:
          type: string
      - name: cost_column
        in: query
        description: 'The column that holds what an order cost: its header, its position such as `#3`, or `-` for none.'
        schema:
          type: string
      - name: shape_column
        in: query
        description: 'The column that holds an asset''s own Weibull shape, in an asset list: its header, its position such
          as `#3`, or `-` for none.'
        schema:
          type: string
      - name: scale_column
        in: query
        description: 'The column that holds an asset''s own Weibull scale, in an asset list: its header, its position such
          as `#3`, or `-` for none.'
        schema:
          type: string
      - name: preventive_cost_column
        in: query
        description: 'The column that holds the cost of a planned replacement, in an asset list: its header, its position
          such as `#3`, or `-` for none.'
        schema:
          type: string
      - name: failure_cost_column
        in: query
        description: 'The column that holds the cost of a failure, in an asset list: its header, its position such as `#3`,
          or `-` for none.'
        schema:
          type: string
      - name: failure_words
        in: query
        description: A state or event word that means a failure. Repeat for several; `(blank)` is a gap.
        schema:
          type: array
          items:
            type: string
      - name: replacement_words
        in: query
        description: A state or event word that means a preventive replacement. Repeat for several; `(blank)` is a gap.
        schema:
          type: array
          items:
            type: string
      - name: running_words
        in: query
        description: A state or event word that means still running, or censored. Repeat for several; `(blank)` is a gap.
        schema:
          type: array
          items:
            type: string
      - name: found_failed_words
        in: query
        description: A state or event word that means found failed at a first inspection, or left censored. Repeat for several;
          `(blank)` is a gap.
        schema:
          type: array
          items:
            type: string
      - name: installation_words
        in: query
        description: A state or event word that means an installation, which only starts a life. Repeat for several; `(blank)`
          is a gap.
        schema:
          type: array
          items:
            type: string
      - name: removal_words
        in: query
        description: A state or event word that means a removal without failure, which only ends a life. Repeat for several;
          `(blank)` is a gap.
        schema:
          type: array
          items:
            type: string
      - name: end_words
        in: query
        description: A state or event word that means the end of an asset's observation. Repeat for several; `(blank)` is
          a gap.
        schema:
          type: array
          items:
            type: string
      - name: ignore_words
        in: query
        description: A state or event word that means that the row is to be skipped. Repeat for several; `(blank)` is a gap.
        schema:
          type: array
          items:
            type: string
      - name: repair_words
        in: query
        description: A state or event word that means a failure after which the part keeps its age. Repeat for several; `(blank)`
          is a gap.
        schema:
          type: array
          items:
            type: string
      - name: other_words
        in: query
        description: What to do with rows whose word is unknown.
        schema:
          type: string
          enum:
          - refuse
          - ignore
          default: refuse
      - name: done_words
        in: query
        description: A status of work that was carried out. Repeat for several; rows with any other are skipped.
        schema:
          type: array
          items:
            type: string
      - name: renewal_words
        in: query
        description: An order renews the part only if its description holds one of these words or phrases. A planned order
          that does not is skipped, and a failure that does not is a repair.
        schema:
          type: array
          items:
            type: string
      - name: component_words
        in: query
        description: '`NAME:word,word` names the component of a row whose component column, or with none whose description,
          holds one of the words. Repeat for several; the first that matches wins, and a row that matches none is skipped.'
        schema:
          type: array
          items:
            type: string
      - name: sheet
        in: query
        description: A workbook's sheet, by name or by number from 1. Repeat for a history on several.
        schema:
          type: array
          items:
            type: string
      - $ref: '#/components/parameters/Prefer'
      - $ref: '#/components/parameters/Cache-Control'
      - $ref: '#/components/parameters/X-Request-Id'
      requestBody:
        required: true
        content:
          application/octet-stream:
            schema:
              description: CSV, TSV, XLSX, XLS or ODS. Its content says which, so any media type but JSON will do.
              type: string
              format: binary
            example: 'Asset,Component,Date,Event

              P-1,seal,2023-01-09,installed

              P-2,seal,2023-02-06,installed

              P-1,seal,2023-08-14,failure

              P-2,seal,2024-02-05,PM

              P-1,seal,2024-05-30,failure

              '
          multipart/form-data:
            schema:
              type: object
              properties:
                file:
                  description: CSV, TSV, XLSX, XLS or ODS. Its content says which, so any media type but JSON will do. Repeat
                    the field for a history in several files.
                  type: string
                  format: binary
              required:
              - file
  /v1/inspection/failure-finding:
    post:
      operationId: inspection_failure_finding
      tags:
      - computations
      summary: How often to test for a hidden failure
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FailureFinding'
          headers:
            Cache-Status:
              description: '`wearcast; hit` if the result came from the cache.'
              schema:
                type: string
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
        '202':
          $ref: '#/components/responses/Accepted'
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '409':
          $ref: '#/components/responses/Cancelled'
        '413':
          $ref: '#/components/responses/TooLarge'
        '414':
          $ref: '#/components/responses/AddressTooLong'
        '415':
          $ref: '#/components/responses/WrongMediaType'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '431':
          $ref: '#/components/responses/HeadersTooLarge'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
        '504':
          $ref: '#/components/responses/Overrun'
      description: 'For a standby pump, a relief valve or an alarm: by cost, by a target availability, or both.'
      parameters:
      - $ref: '#/components/parameters/Prefer'
      - $ref: '#/components/parameters/Cache-Control'
      - $ref: '#/components/parameters/X-Request-Id'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/FailureFindingRequest'
            example:
              lifetime:
                kind: weibull
                shape: 2.5
                scale: 12
              test_renews: false
              costs:
                inspection: 1
                replacement: 10
                downtime: 50
  /v1/inspection/condition:
    post:
      operationId: inspection_condition
      tags:
      - computations
      summary: Whether and how often to inspect for a warning of failure
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ConditionAdvice'
          headers:
            Cache-Status:
              description: '`wearcast; hit` if the result came from the cache.'
              schema:
                type: string
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
        '202':
          $ref: '#/components/responses/Accepted'
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '409':
          $ref: '#/components/responses/Cancelled'
        '413':
          $ref: '#/components/responses/TooLarge'
        '414':
          $ref: '#/components/responses/AddressTooLong'
        '415':
          $ref: '#/components/responses/WrongMediaType'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '431':
          $ref: '#/components/responses/HeadersTooLarge'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
        '504':
          $ref: '#/components/responses/Overrun'
      description: Compares inspecting, replacing on age and running to failure, from the P-F interval.
      parameters:
      - $ref: '#/components/parameters/Prefer'
      - $ref: '#/components/parameters/Cache-Control'
      - $ref: '#/components/parameters/X-Request-Id'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ConditionRequest'
            example:
              lifetime:
                kind: weibull
                shape: 2.5
                scale: 12
              warning_time:
                kind: weibull
                shape: 3
                scale: 2
              costs:
                inspection: 0.1
                preventive: 2
                failure: 20
  /v1/lifetime/fit:
    post:
      operationId: lifetime_fit
      tags:
      - computations
      summary: Classical fits to records, with bounds and plotting positions
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Fit'
          headers:
            Cache-Status:
              description: '`wearcast; hit` if the result came from the cache.'
              schema:
                type: string
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
        '202':
          $ref: '#/components/responses/Accepted'
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '409':
          $ref: '#/components/responses/Cancelled'
        '413':
          $ref: '#/components/responses/TooLarge'
        '414':
          $ref: '#/components/responses/AddressTooLong'
        '415':
          $ref: '#/components/responses/WrongMediaType'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '431':
          $ref: '#/components/responses/HeadersTooLarge'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
        '504':
          $ref: '#/components/responses/Overrun'
      description: Maximum likelihood with likelihood-ratio bounds, ranked by AICc, beside the Kaplan–Meier or Turnbull curve.
        Where no family has a maximum, as with no failure, the answer is a 422 that says why.
      parameters:
      - $ref: '#/components/parameters/Prefer'
      - $ref: '#/components/parameters/Cache-Control'
      - $ref: '#/components/parameters/X-Request-Id'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/FitRequest'
            example:
              records:
                age:
                - 4
                - 10
                - 11
                - 13
                - 15
                - 3
                - 6
                - 9
                - 12
                failed:
                - true
                - true
                - true
                - true
                - true
                - false
                - false
                - false
                - false
                count:
                - 1
                - 1
                - 1
                - 1
                - 1
                - 4
                - 3
                - 2
                - 1
              families:
              - weibull
              - exponential
  /v1/gtsp/fit:
    post:
      operationId: gtsp_fit
      tags:
      - computations
      summary: Three-point answers to lifetimes
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/GtspFit'
          headers:
            Cache-Status:
              description: '`wearcast; hit` if the result came from the cache.'
              schema:
                type: string
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
        '202':
          $ref: '#/components/responses/Accepted'
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '409':
          $ref: '#/components/responses/Cancelled'
        '413':
          $ref: '#/components/responses/TooLarge'
        '414':
          $ref: '#/components/responses/AddressTooLong'
        '415':
          $ref: '#/components/responses/WrongMediaType'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '431':
          $ref: '#/components/responses/HeadersTooLarge'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
        '504':
          $ref: '#/components/responses/Overrun'
      description: Each expert's lifetime has the stated mode, and meets both stated quantiles exactly.
      parameters:
      - $ref: '#/components/parameters/Prefer'
      - $ref: '#/components/parameters/Cache-Control'
      - $ref: '#/components/parameters/X-Request-Id'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/GtspFitRequest'
            example:
              experts:
              - kind: three_point
                low: 5
                mode: 8
                high: 15
              - kind: three_point
                low: 2
                mode: 4
                high: 7
              - kind: three_point
                low: 6
                mode: 9
                high: 12
              support:
              - 0
              - 30
  /v1/dp/prior:
    post:
      operationId: dp_prior
      tags:
      - computations
      summary: Experts' lifetimes to a Dirichlet-process prior
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DirichletPrior'
          headers:
            Cache-Status:
              description: '`wearcast; hit` if the result came from the cache.'
              schema:
                type: string
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
        '202':
          $ref: '#/components/responses/Accepted'
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '409':
          $ref: '#/components/responses/Cancelled'
        '413':
          $ref: '#/components/responses/TooLarge'
        '414':
          $ref: '#/components/responses/AddressTooLong'
        '415':
          $ref: '#/components/responses/WrongMediaType'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '431':
          $ref: '#/components/responses/HeadersTooLarge'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
        '504':
          $ref: '#/components/responses/Overrun'
      description: The more the experts disagree, the sooner records outweigh them.
      parameters:
      - $ref: '#/components/parameters/Prefer'
      - $ref: '#/components/parameters/Cache-Control'
      - $ref: '#/components/parameters/X-Request-Id'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/DirichletPriorRequest'
            example:
              lifetime:
                kind: mixture
                components:
                - kind: weibull
                  shape: 2.5
                  scale: 12
                - kind: weibull
                  shape: 2
                  scale: 7
  /v1/dp/update:
    post:
      operationId: dp_update
      tags:
      - computations
      summary: Update a Dirichlet process with records
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DirichletUpdate'
          headers:
            Cache-Status:
              description: '`wearcast; hit` if the result came from the cache.'
              schema:
                type: string
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
        '202':
          $ref: '#/components/responses/Accepted'
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '409':
          $ref: '#/components/responses/Cancelled'
        '413':
          $ref: '#/components/responses/TooLarge'
        '414':
          $ref: '#/components/responses/AddressTooLong'
        '415':
          $ref: '#/components/responses/WrongMediaType'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '431':
          $ref: '#/components/responses/HeadersTooLarge'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
        '504':
          $ref: '#/components/responses/Overrun'
      description: Takes failures, removals, ties and late entry. Two updates equal one with all the records.
      parameters:
      - $ref: '#/components/parameters/Prefer'
      - $ref: '#/components/parameters/Cache-Control'
      - $ref: '#/components/parameters/X-Request-Id'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/DirichletUpdateRequest'
            example:
              lifetime:
                kind: dirichlet_process
                base:
                  kind: weibull
                  shape: 2.5
                  scale: 12
                concentration: 2
              records:
                age:
                - 4
                - 10
                - 11
                - 13
                - 15
                - 3
                - 6
                - 9
                - 12
                failed:
                - true
                - true
                - true
                - true
                - true
                - false
                - false
                - false
                - false
                count:
                - 1
                - 1
                - 1
                - 1
                - 1
                - 4
                - 3
                - 2
                - 1
  /v1/histogram/fit:
    post:
      operationId: histogram_fit
      tags:
      - computations
      summary: Counts of failures in each period to lifetimes
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/HistogramFit'
          headers:
            Cache-Status:
              description: '`wearcast; hit` if the result came from the cache.'
              schema:
                type: string
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
        '202':
          $ref: '#/components/responses/Accepted'
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '409':
          $ref: '#/components/responses/Cancelled'
        '413':
          $ref: '#/components/responses/TooLarge'
        '414':
          $ref: '#/components/responses/AddressTooLong'
        '415':
          $ref: '#/components/responses/WrongMediaType'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '431':
          $ref: '#/components/responses/HeadersTooLarge'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
        '504':
          $ref: '#/components/responses/Overrun'
      description: Each expert's lifetime keeps their histogram, and a Weibull tail continues its last trend.
      parameters:
      - $ref: '#/components/parameters/Prefer'
      - $ref: '#/components/parameters/Cache-Control'
      - $ref: '#/components/parameters/X-Request-Id'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/HistogramFitRequest'
            example:
              experts:
              - edges:
                - 0
                - 6
                - 12
                - 18
                - 24
                counts:
                - 2
                - 2
                - 4
                - 8
                survivors: 84
              - edges:
                - 0
                - 6
                - 12
                - 18
                - 24
                counts:
                - 4
                - 4
                - 12
                - 16
                survivors: 64
  /v1/posterior/score:
    post:
      operationId: posterior_score
      tags:
      - computations
      summary: Score experts against records, for each cause of failure
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Scoring'
          headers:
            Cache-Status:
              description: '`wearcast; hit` if the result came from the cache.'
              schema:
                type: string
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
        '202':
          $ref: '#/components/responses/Accepted'
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '409':
          $ref: '#/components/responses/Cancelled'
        '413':
          $ref: '#/components/responses/TooLarge'
        '414':
          $ref: '#/components/responses/AddressTooLong'
        '415':
          $ref: '#/components/responses/WrongMediaType'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '431':
          $ref: '#/components/responses/HeadersTooLarge'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
        '504':
          $ref: '#/components/responses/Overrun'
      description: Each expert's probabilities are updated, and their weight follows how well they foresaw the records. A
        failure by one cause is survival for the others. To update again, send back each expert's `posterior` and `weight`,
        and the `location`, with the new records only.
      parameters:
      - $ref: '#/components/parameters/Prefer'
      - $ref: '#/components/parameters/Cache-Control'
      - $ref: '#/components/parameters/X-Request-Id'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ScoringRequest'
            example:
              causes:
              - name: tubes
                kind: intervals
                edges:
                - 0
                - 48
                - 96
                - 180
                experts:
                - name: A
                  probabilities:
                  - 0
                  - 0.3
                  - 0.7
                - name: B
                  probabilities:
                  - 0.2
                  - 0.5
                  - 0.3
              - name: blockage
                kind: means
                experts:
                - name: A
                  mean: 60
                - name: B
                  mean: 240
              - name: startup
                kind: startup
                every: 18
                experts:
                - name: A
                  probability: 0.05
              records:
                age:
                - 90
                - 40
                failed:
                - true
                - false
                cause:
                - tubes
                - null
  /v1/gamma/prior:
    post:
      operationId: gamma_prior
      tags:
      - computations
      summary: A gamma prior for a constant failure rate
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/GammaPrior'
          headers:
            Cache-Status:
              description: '`wearcast; hit` if the result came from the cache.'
              schema:
                type: string
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
        '202':
          $ref: '#/components/responses/Accepted'
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '409':
          $ref: '#/components/responses/Cancelled'
        '413':
          $ref: '#/components/responses/TooLarge'
        '414':
          $ref: '#/components/responses/AddressTooLong'
        '415':
          $ref: '#/components/responses/WrongMediaType'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '431':
          $ref: '#/components/responses/HeadersTooLarge'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
        '504':
          $ref: '#/components/responses/Overrun'
      description: From two percentiles of the MTBF, from its median alone, or from earlier experience.
      parameters:
      - $ref: '#/components/parameters/Prefer'
      - $ref: '#/components/parameters/Cache-Control'
      - $ref: '#/components/parameters/X-Request-Id'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/GammaPriorRequest'
            example:
              kind: percentiles
              median_mtbf: 600
              low_mtbf: 250
              confidence: 0.95
  /v1/gamma/update:
    post:
      operationId: gamma_update
      tags:
      - computations
      summary: Update a gamma prior, and bound the MTBF
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/GammaUpdate'
          headers:
            Cache-Status:
              description: '`wearcast; hit` if the result came from the cache.'
              schema:
                type: string
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
        '202':
          $ref: '#/components/responses/Accepted'
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '409':
          $ref: '#/components/responses/Cancelled'
        '413':
          $ref: '#/components/responses/TooLarge'
        '414':
          $ref: '#/components/responses/AddressTooLong'
        '415':
          $ref: '#/components/responses/WrongMediaType'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '431':
          $ref: '#/components/responses/HeadersTooLarge'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
        '504':
          $ref: '#/components/responses/Overrun'
      description: Takes totals, or records with counts and late entry. Two updates equal one with all the evidence.
      parameters:
      - $ref: '#/components/parameters/Prefer'
      - $ref: '#/components/parameters/Cache-Control'
      - $ref: '#/components/parameters/X-Request-Id'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/GammaUpdateRequest'
            example:
              lifetime:
                kind: gamma_exponential
                shape: 2
                rate: 1400
              failures: 2
              time: 1909
              confidences:
              - 0.9
              - 0.8
              - 0.5
              - 0.1
              target_mtbf: 600
  /v1/gamma/test-plan:
    post:
      operationId: gamma_test_plan
      tags:
      - computations
      summary: The test time needed to confirm an MTBF
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/GammaTestPlan'
          headers:
            Cache-Status:
              description: '`wearcast; hit` if the result came from the cache.'
              schema:
                type: string
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
        '202':
          $ref: '#/components/responses/Accepted'
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '409':
          $ref: '#/components/responses/Cancelled'
        '413':
          $ref: '#/components/responses/TooLarge'
        '414':
          $ref: '#/components/responses/AddressTooLong'
        '415':
          $ref: '#/components/responses/WrongMediaType'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '431':
          $ref: '#/components/responses/HeadersTooLarge'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
        '504':
          $ref: '#/components/responses/Overrun'
      description: For each number of allowed failures, the time with the prior beside the classical time without it.
      parameters:
      - $ref: '#/components/parameters/Prefer'
      - $ref: '#/components/parameters/Cache-Control'
      - $ref: '#/components/parameters/X-Request-Id'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/GammaTestPlanRequest'
            example:
              lifetime:
                kind: gamma_exponential
                shape: 2.863055
                rate: 1522.506
              target_mtbf: 500
              confidence: 0.8
              allowed_failures:
              - 0
              - 1
              - 2
  /v1/calibration/score:
    post:
      operationId: calibration_score
      tags:
      - computations
      summary: Weigh experts by their answers to seed questions
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Calibration'
          headers:
            Cache-Status:
              description: '`wearcast; hit` if the result came from the cache.'
              schema:
                type: string
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
        '202':
          $ref: '#/components/responses/Accepted'
        '400':
          $ref: '#/components/responses/Malformed'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '409':
          $ref: '#/components/responses/Cancelled'
        '413':
          $ref: '#/components/responses/TooLarge'
        '414':
          $ref: '#/components/responses/AddressTooLong'
        '415':
          $ref: '#/components/responses/WrongMediaType'
        '422':
          $ref: '#/components/responses/Invalid'
        '429':
          $ref: '#/components/responses/TooManyRequests'
        '431':
          $ref: '#/components/responses/HeadersTooLarge'
        '500':
          $ref: '#/components/responses/Fault'
        '503':
          $ref: '#/components/responses/Unavailable'
        '504':
          $ref: '#/components/responses/Overrun'
      description: Scores each expert's calibration and information, and pools their quantiles with the weights.
      parameters:
      - $ref: '#/components/parameters/Prefer'
      - $ref: '#/components/parameters/Cache-Control'
      - $ref: '#/components/parameters/X-Request-Id'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CalibrationRequest'
            example:
              levels:
              - 0.05
              - 0.5
              - 0.95
              items:
              - name: Seals replaced last year
                scale: uniform
                realization: 34
              - name: Longest seal life, months
                scale: log
                realization: 41
              - name: Seals to be replaced next year
                scale: uniform
                realization: null
              experts:
              - name: Invented A
                quantiles:
                - - 20
                  - 30
                  - 45
                - - 25
                  - 48
                  - 80
                - - 22
                  - 33
                  - 50
              - name: Invented B
                quantiles:
                - - 15
                  - 20
                  - 25
                - - 30
                  - 36
                  - 44
                - null
              weighting: global
              optimize: false
  /v1/jobs/{id}:
    parameters:
    - name: id
      in: path
      required: true
      description: The `id` from a 202 answer.
      schema:
        type: string
    get:
      operationId: get_job
      tags:
      - jobs
      summary: A job's status, and its result once it has one
      responses:
        '200':
          description: 'The job. If it has succeeded, its route has a table, and `Accept` prefers `text/csv`: that table.'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
            text/csv:
              schema:
                type: string
          headers:
            Content-Disposition:
              description: With CSV, a name for the file.
              schema:
                type: string
            Vary:
              description: '`Accept`.'
              schema:
                type: string
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '413':
          $ref: '#/components/responses/TooLarge'
        '414':
          $ref: '#/components/responses/AddressTooLong'
        '431':
          $ref: '#/components/responses/HeadersTooLarge'
        '503':
          $ref: '#/components/responses/Unavailable'
    delete:
      operationId: cancel_job
      tags:
      - jobs
      summary: Cancel a job
      responses:
        '200':
          description: The job.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '413':
          $ref: '#/components/responses/TooLarge'
        '414':
          $ref: '#/components/responses/AddressTooLong'
        '431':
          $ref: '#/components/responses/HeadersTooLarge'
        '503':
          $ref: '#/components/responses/Unavailable'
        '422':
          $ref: '#/components/responses/Invalid'
      parameters:
      - name: forget
        in: query
        schema:
          type: boolean
          default: false
        description: Also remove the job, its request and its result, cached too. The job is then a 404.
  /healthz:
    get:
      operationId: healthz
      tags:
      - health
      summary: Whether the service is alive
      responses:
        '200':
          description: It is.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Health'
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
      security: []
  /readyz:
    get:
      operationId: readyz
      tags:
      - health
      summary: Whether Redis and a worker are there
      responses:
        '200':
          description: It is.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Health'
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
        '503':
          $ref: '#/components/responses/Unavailable'
      security: []
  /metrics:
    get:
      operationId: metrics
      tags:
      - health
      summary: Counts and timings, in Prometheus's text format
      responses:
        '200':
          description: The metrics.
          content:
            text/plain:
              schema:
                type: string
          headers:
            X-Request-Id:
              $ref: '#/components/headers/X-Request-Id'
        '401':
          $ref: '#/components/responses/Unauthorized'
components:
  schemas:
    Alone:
      description: What /v1/plan advises for a type, with nothing learned from the others.
      type: object
      properties:
        decision:
          description: Whether replacing before failure would pay.
          type: string
          enum:
          - replace
          - run_to_failure
        interval:
          description: The best interval; null when running to failure.
          type:
          - number
          - 'null'
      required:
      - decision
      - interval
    AssetShutdowns:
      description: Columns with a row for each asset, in the request's order.
      type: object
      properties:
        id:
          description: The asset's id, as it was sent.
          type: array
          items:
            type:
            - string
            - integer
        type:
          description: Its type.
          type: array
          items:
            type:
            - string
            - 'null'
        shutdown:
          description: The stop for its next replacement, or null to leave it to its own plan.
          type: array
          items:
            type:
            - string
            - 'null'
        saving:
          description: 'What that saves: 0 with no stop, and null for an asset that could not be planned.'
          type: array
          items:
            type:
            - number
            - 'null'
      required:
      - id
      - type
      - shutdown
      - saving
    Band:
      description: The central range of the true reliability, at each age by itself.
      type: object
      properties:
        lower:
          description: Its lower end.
          type: array
          items:
            type: number
        upper:
          description: Its upper end.
          type: array
          items:
            type: number
      required:
      - lower
      - upper
    BentWeibullMixture:
      description: 'Smooth lifetimes of which one is the true one, as a plan gives them.


        The last five columns have a row for each term of a member''s cumulative hazard:

        2·level/(x^−shape_before + x^−shape_after), with x = t/(scale·age).'
      type: object
      properties:
        averaging:
          description: '`lifetimes` costs a policy on the pooled curve, as if each new part were a fresh draw. `costs` costs
            it on each member and averages, as one member holds for all the parts. Only the outermost lifetime''s counts.'
          type: string
          enum:
          - lifetimes
          - costs
          default: lifetimes
        kind:
          description: Which kind of object this is.
          type: string
          enum:
          - bent_weibull_mixture
        scale:
          description: The time in which `age` is counted.
          type: number
        weights:
          description: How likely each member is, on any scale.
          type: array
          items:
            type: number
        member:
          description: Which member the term belongs to, counted from 0 and in order.
          type: array
          items:
            type: integer
        level:
          description: The term's cumulative hazard at its `age`.
          type: array
          items:
            type: number
        age:
          description: Where the term bends, as a multiple of `scale`.
          type: array
          items:
            type: number
        shape_before:
          description: Its Weibull shape well before that age.
          type: array
          items:
            type: number
        shape_after:
          description: 'Its Weibull shape well after: the same or lower, and 0 for a weak batch that dies out.'
          type: array
          items:
            type: number
      required:
      - kind
      - scale
      - weights
      - member
      - level
      - age
      - shape_before
      - shape_after
      additionalProperties: false
    CalibratedExpert:
      description: One expert's scores.
      type: object
      properties:
        calibration:
          description: The chance of missing the stated probabilities this badly by luck. Null with no seed question answered.
          type:
          - number
          - 'null'
        information:
          description: How narrow the answers to the seed questions are, from 0 up. Null with none.
          type:
          - number
          - 'null'
        name:
          description: The expert's name, or their place in the list.
          type: string
        weight:
          description: The expert's share, to send as their `weight` on any route. Item weights are averaged over seeds.
          type: number
      required:
      - calibration
      - information
      - name
      - weight
    Calibration:
      description: The experts' weights, and their pooled answers.
      type: object
      properties:
        warnings:
          description: Whatever was assumed, clamped or skipped.
          type: array
          items:
            $ref: '#/components/schemas/Warning'
        experts:
          description: One for each expert, in the request's order.
          type: array
          items:
            $ref: '#/components/schemas/CalibratedExpert'
        decision_maker:
          description: The pool.
          $ref: '#/components/schemas/DecisionMaker'
        cutoff:
          description: 'The calibration below which experts got no weight: 0 without `optimize`.'
          type: number
      required:
      - warnings
      - experts
      - decision_maker
      - cutoff
    CalibrationAnswers:
      description: One expert's answers.
      type: object
      properties:
        name:
          description: How results and warnings refer to this expert.
          type:
          - string
          - 'null'
        quantiles:
          description: For each item, the answer or null if there is none.
          type: array
          items:
            description: A value for each level, rising.
            type:
            - array
            - 'null'
            items:
              type: number
      required:
      - quantiles
      additionalProperties: false
    CalibrationItem:
      description: A question that the experts were asked.
      type: object
      properties:
        name:
          description: How warnings refer to this item.
          type:
          - string
          - 'null'
        scale:
          description: '`log` suits a positive quantity whose order of magnitude is in doubt.'
          type: string
          enum:
          - uniform
          - log
          default: uniform
        realization:
          description: The true value of a seed question. Null for a target, which is only pooled.
          type:
          - number
          - 'null'
      additionalProperties: false
    CalibrationRequest:
      description: Experts' quantiles for seed questions, whose answers are known, and for any targets.
      type: object
      properties:
        levels:
          description: The probability of each quantile, rising, such as [0.05, 0.5, 0.95].
          type: array
          items:
            type: number
        items:
          description: The questions.
          type: array
          items:
            $ref: '#/components/schemas/CalibrationItem'
        experts:
          description: The answers.
          type: array
          items:
            $ref: '#/components/schemas/CalibrationAnswers'
        weighting:
          description: '`global` weighs by calibration × mean information, `item` by calibration × each item''s information,
            and `equal` weighs all alike.'
          type: string
          enum:
          - global
          - item
          - equal
          default: global
        optimize:
          description: Whether to drop the experts below the calibration that gives the best decision maker.
          type: boolean
          default: false
      required:
      - levels
      - items
      - experts
      additionalProperties: false
    CauseToScore:
      description: One way in which the part fails, and what is believed of it.
      oneOf:
      - $ref: '#/components/schemas/IntervalsCause'
      - $ref: '#/components/schemas/MeansCause'
      - $ref: '#/components/schemas/StartupCause'
      - $ref: '#/components/schemas/FixedCause'
      discriminator:
        propertyName: kind
        mapping:
          intervals: '#/components/schemas/IntervalsCause'
          means: '#/components/schemas/MeansCause'
          startup: '#/components/schemas/StartupCause'
          fixed: '#/components/schemas/FixedCause'
    CompetingRisks:
      description: Independent causes of failure, of which the first to strike ends the life.
      type: object
      properties:
        kind:
          description: Which kind of object this is.
          type: string
          enum:
          - competing_risks
        causes:
          description: The causes, each with its own name.
          type: array
          items:
            $ref: '#/components/schemas/NamedLifetime'
      required:
      - kind
      - causes
      additionalProperties: false
    ConditionAdvice:
      description: Three ways to keep the part, and the cheapest.
      type: object
      properties:
        warnings:
          description: Whatever was assumed, clamped or skipped.
          type: array
          items:
            $ref: '#/components/schemas/Warning'
        decision:
          description: The cheapest.
          type: string
          enum:
          - inspect
          - replace
          - run_to_failure
        inspection:
          description: Inspecting, and replacing on a find.
          $ref: '#/components/schemas/Inspection'
        replacement:
          description: Replacing on age with no inspection, as /v1/cost/optimize gives it.
          $ref: '#/components/schemas/Optimum'
        run_to_failure_cost_rate:
          description: The cost per unit of time of doing neither.
          type: number
      required:
      - warnings
      - decision
      - inspection
      - replacement
      - run_to_failure_cost_rate
    ConditionCosts:
      description: The whole cost of one event of each sort, in any one currency.
      type: object
      properties:
        inspection:
          description: The cost of one inspection.
          type: number
        preventive:
          description: The cost of a planned replacement, on finding a defect or on age.
          type: number
        failure:
          description: The cost of a failure, with the replacement that follows it.
          type: number
      required:
      - inspection
      - preventive
      - failure
      additionalProperties: false
    ConditionRequest:
      description: A part that gives warning before it fails.
      type: object
      properties:
        lifetime:
          description: The age at which the part would fail if it were left alone.
          $ref: '#/components/schemas/Lifetime'
        warning_time:
          description: 'The P-F interval: how long before the failure a defect can be found.'
          anyOf:
          - type: number
          - $ref: '#/components/schemas/Lifetime'
        costs:
          description: What an inspection, a planned replacement and a failure cost.
          $ref: '#/components/schemas/ConditionCosts'
        detection:
          description: The chance that an inspection finds a defect that shows.
          type: number
          default: 1
        candidates:
          description: The only intervals between inspections that are allowed.
          type:
          - array
          - 'null'
          items:
            type: number
      required:
      - lifetime
      - warning_time
      - costs
      additionalProperties: false
    CostCurve:
      description: The cost rate against the interval.
      type: object
      properties:
        times:
          description: The intervals.
          type: array
          items:
            type: number
        cost_rate:
          description: The cost per unit of time at each; null where it is infinite.
          type: array
          items:
            type:
            - number
            - 'null'
        availability:
          description: The share of the time in service at each, if that is known.
          type: array
          items:
            type: number
      required:
      - times
      - cost_rate
    Costs:
      description: The whole cost of one event of each sort, in any one currency. It includes any downtime not given apart.
      type: object
      properties:
        preventive:
          description: The cost of a planned replacement.
          type: number
        failure:
          description: The cost of a failure, with the replacement or repair that follows it.
          type: number
      required:
      - preventive
      - failure
      additionalProperties: false
    CurrentPractice:
      description: Today's interval beside the recommendation.
      type: object
      properties:
        cost_rate:
          description: Its cost per unit of time.
          type:
          - number
          - 'null'
        saving:
          description: The fraction of that which the recommendation saves.
          type:
          - number
          - 'null'
      required:
      - cost_rate
      - saving
    DecisionMaker:
      description: The weighted pool of the experts, scored as one of them.
      type: object
      properties:
        calibration:
          description: The chance of missing the stated probabilities this badly by luck. Null with no seed question answered.
          type:
          - number
          - 'null'
        information:
          description: How narrow the answers to the seed questions are, from 0 up. Null with none.
          type:
          - number
          - 'null'
        quantiles:
          description: For each item, the pooled answer, or null if no expert with any weight answered.
          type: array
          items:
            description: A value for each level.
            type:
            - array
            - 'null'
            items:
              type:
              - number
              - 'null'
      required:
      - calibration
      - information
      - quantiles
    DirichletPrior:
      description: A prior that is as firm as the experts are in agreement.
      type: object
      properties:
        warnings:
          description: Whatever was assumed, clamped or skipped.
          type: array
          items:
            $ref: '#/components/schemas/Warning'
        lifetime:
          description: The prior, a `dirichlet_process`.
          $ref: '#/components/schemas/Lifetime'
        disagreement:
          description: Null for one expert.
          anyOf:
          - $ref: '#/components/schemas/Disagreement'
          - type: 'null'
      required:
      - warnings
      - lifetime
      - disagreement
    DirichletPriorRequest:
      description: Experts' lifetimes to make a prior of.
      type: object
      properties:
        base:
          description: 'The centre of a Dirichlet-process prior: the experts'' `mixture` (if left out), or one smooth curve
            fitted to it, which needs three-point experts.'
          anyOf:
          - type: string
            enum:
            - mixture
            - generalized_trapezoidal
          - type: 'null'
        concentration:
          description: How many records a Dirichlet-process prior is worth. If left out, it follows from how well the experts
            agree.
          type:
          - number
          - 'null'
        lifetime:
          description: A `mixture` with a component for each expert, or one expert's lifetime.
          $ref: '#/components/schemas/Lifetime'
      required:
      - lifetime
      additionalProperties: false
    DirichletProcess:
      description: A lifetime of any shape, believed to be near `base` and updated with `records`.
      type: object
      properties:
        kind:
          description: Which kind of object this is.
          type: string
          enum:
          - dirichlet_process
        base:
          description: The best guess before any records.
          $ref: '#/components/schemas/Lifetime'
        concentration:
          description: How many records that guess is worth.
          type: number
        records:
          description: The records so far.
          anyOf:
          - $ref: '#/components/schemas/Records'
          - type: 'null'
      required:
      - kind
      - base
      - concentration
      additionalProperties: false
    DirichletUpdate:
      description: The posterior.
      type: object
      properties:
        warnings:
          description: Whatever was assumed, clamped or skipped.
          type: array
          items:
            $ref: '#/components/schemas/Warning'
        lifetime:
          description: The posterior, a `dirichlet_process` that holds all the records so far.
          $ref: '#/components/schemas/Lifetime'
        prior_weight:
          description: The share of the evidence that is the experts' judgement and not records.
          type: number
      required:
      - warnings
      - lifetime
      - prior_weight
    DirichletUpdateRequest:
      description: A Dirichlet process and new records.
      type: object
      properties:
        lifetime:
          description: A prior from /v1/dp/prior, or an earlier update.
          $ref: '#/components/schemas/DirichletProcess'
        records:
          description: Records that the lifetime does not hold yet.
          $ref: '#/components/schemas/Records'
      required:
      - lifetime
      - records
      additionalProperties: false
    Disagreement:
      description: Where the experts differ most.
      type: object
      properties:
        age:
          description: The age at which they differ most.
          type: number
        variance:
          description: The variance of their chances of failing by that age.
          type: number
        cdf:
          description: The base's chance of failing by that age.
          type: number
        concentration:
          description: The concentration that this implies, before clamping; null if endless.
          type:
          - number
          - 'null'
      required:
      - age
      - variance
      - cdf
      - concentration
    Doubt:
      description: How the recommendation fares over the lifetimes that may be the true one.
      type: object
      properties:
        interval:
          description: The central range of their own best intervals. An end is null for never.
          type: array
          items:
            type:
            - number
            - 'null'
          minItems: 2
          maxItems: 2
        cost_rate:
          description: The central range of the recommendation's cost per unit of time.
          type: array
          items:
            type:
            - number
            - 'null'
          minItems: 2
          maxItems: 2
        expected_cost_rate:
          description: The mean of that cost.
          type:
          - number
          - 'null'
        probability_worthwhile:
          description: The chance that the recommendation is cheaper than running to failure.
          type: number
        value_of_information:
          description: What knowing the true lifetime would save, per unit of time.
          type:
          - number
          - 'null'
        probability_within_limits:
          description: 'With `limits`: the chance that the recommendation meets them.'
          type: number
      required:
      - interval
      - cost_rate
      - expected_cost_rate
      - probability_worthwhile
      - value_of_information
    Downtime:
      description: How long each sort of stop takes, in the unit of the ages. A part does not age during one.
      type: object
      properties:
        preventive:
          description: The duration of a planned replacement.
          type: number
        failure:
          description: The duration of a failure, until the equipment runs again.
          type: number
        cost_rate:
          description: The cost of each unit of time stopped, on top of `costs`.
          type: number
          default: 0
      required:
      - preventive
      - failure
      additionalProperties: false
    EmpiricalCurve:
      description: The Kaplan–Meier curve or, with inspections, Turnbull's. It is thinned to 1,000 steps.
      type: object
      properties:
        ages:
          description: The ages by which it has taken each step.
          type: array
          items:
            type: number
        reliability:
          description: The share that outlasts each.
          type: array
          items:
            type: number
        lower:
          description: The pointwise lower bound.
          type: array
          items:
            type: number
        upper:
          description: The pointwise upper bound.
          type: array
          items:
            type: number
      required:
      - ages
      - reliability
      - lower
      - upper
    Estimate:
      description: A figure of the true lifetime, with its central 90% range. Null is without bound.
      type: object
      properties:
        estimate:
          description: The value that the truth is as likely to be above as below.
          type:
          - number
          - 'null'
        lower:
          description: The lower end of the range.
          type:
          - number
          - 'null'
        upper:
          description: The upper end of the range.
          type:
          - number
          - 'null'
      required:
      - estimate
      - lower
      - upper
    Evaluation:
      description: Curves with a value for each time. An infinite or undefined value is null.
      type: object
      properties:
        warnings:
          description: Whatever was assumed, clamped or skipped.
          type: array
          items:
            $ref: '#/components/schemas/Warning'
        times:
          description: The ages.
          type: array
          items:
            type: number
        mean:
          description: The mean life.
          type:
          - number
          - 'null'
        reliability:
          description: The chance of outlasting each age.
          type: array
          items:
            type: number
        density:
          description: The density of failures, without those that all happen at one age.
          type: array
          items:
            type:
            - number
            - 'null'
        hazard:
          description: The failure rate of the survivors, likewise.
          type: array
          items:
            type:
            - number
            - 'null'
        cumulative_hazard:
          description: Minus the natural logarithm of the reliability.
          type: array
          items:
            type:
            - number
            - 'null'
        mean_residual_life:
          description: The mean life left to a survivor.
          type: array
          items:
            type:
            - number
            - 'null'
        probabilities:
          description: The shares failed that `quantiles` is for.
          type: array
          items:
            type: number
        quantiles:
          description: The first age by which each share has failed.
          type: array
          items:
            type:
            - number
            - 'null'
        causes:
          description: For competing risks, and the life remaining under them.
          type: array
          items:
            $ref: '#/components/schemas/Incidence'
        reliability_band:
          description: With `uncertainty`.
          $ref: '#/components/schemas/Band'
      required:
      - warnings
      - times
      - mean
      - reliability
      - density
      - hazard
      - cumulative_hazard
      - mean_residual_life
      - probabilities
      - quantiles
    EvaluationRequest:
      description: A lifetime, and where to evaluate it.
      type: object
      properties:
        lifetime:
          description: Any lifetime.
          $ref: '#/components/schemas/Lifetime'
        times:
          description: The ages for the curves. If left out, a range that plots well.
          type:
          - array
          - 'null'
          items:
            type: number
        probabilities:
          description: The shares failed for `quantiles`. If left out, nine from 1% to 99%.
          type:
          - array
          - 'null'
          items:
            type: number
        uncertainty:
          description: Ask for a band around the reliability.
          anyOf:
          - $ref: '#/components/schemas/Uncertainty'
          - type: 'null'
      required:
      - lifetime
      additionalProperties: false
    Expert:
      description: One source of judgement about a part's life.
      oneOf:
      - $ref: '#/components/schemas/ThreePointExpert'
      - $ref: '#/components/schemas/HistogramExpert'
      - $ref: '#/components/schemas/QuantilesExpert'
      - $ref: '#/components/schemas/LifetimeExpert'
      discriminator:
        propertyName: kind
        mapping:
          three_point: '#/components/schemas/ThreePointExpert'
          histogram: '#/components/schemas/HistogramExpert'
          quantiles: '#/components/schemas/QuantilesExpert'
          lifetime: '#/components/schemas/LifetimeExpert'
    Exponential:
      description: A constant failure rate.
      type: object
      properties:
        kind:
          description: Which kind of object this is.
          type: string
          enum:
          - exponential
        mean:
          description: The mean time to failure.
          type: number
      required:
      - kind
      - mean
      additionalProperties: false
    FailureFinding:
      description: The cheapest interval between tests that meets the target or, with no costs, the longest.
      type: object
      properties:
        warnings:
          description: Whatever was assumed, clamped or skipped.
          type: array
          items:
            $ref: '#/components/schemas/Warning'
        limited_by:
          description: 'With limits: the one that changed the advice, or null if none did.'
          anyOf:
          - type: string
            enum:
            - failure_probability
            - failure_rate
            - availability
          - type: 'null'
        unlimited:
          description: 'With limits: the advice without them.'
          $ref: '#/components/schemas/Optimum'
        interval:
          description: The interval; null if no testing pays and there is no target.
          type:
          - number
          - 'null'
        availability:
          description: The share of the time that the part is then in working order.
          type: number
        cost_rate:
          description: The cost per unit of time; null with no `costs`.
          type:
          - number
          - 'null'
        near_optimal:
          description: With `costs`. The intervals around the best that cost at most 5% more. Its end is null if every longer
            one does.
          type:
          - array
          - 'null'
          items:
            type:
            - number
            - 'null'
          minItems: 2
          maxItems: 2
        curve:
          description: The figures of other intervals. With no `costs`, every cost is null.
          $ref: '#/components/schemas/CostCurve'
      required:
      - warnings
      - interval
      - availability
      - cost_rate
      - near_optimal
      - curve
    FailureFindingCosts:
      description: In any one currency.
      type: object
      properties:
        inspection:
          description: The cost of one test.
          type: number
        replacement:
          description: The cost of replacing a part that was found failed.
          type: number
        downtime:
          description: 'The cost of each unit of time that the part lies failed: how often it is needed, times the loss if
            it then does not work.'
          type: number
      required:
      - inspection
      - replacement
      - downtime
      additionalProperties: false
    FailureFindingRequest:
      description: A part whose failure is hidden, with costs, a target or both.
      type: object
      properties:
        lifetime:
          description: Any lifetime.
          $ref: '#/components/schemas/Lifetime'
        test_renews:
          description: True if a part that passes a test is as good as new, as after an overhaul; false if it goes on ageing.
          type: boolean
        costs:
          description: What a test, a replacement and a hidden failure cost.
          anyOf:
          - $ref: '#/components/schemas/FailureFindingCosts'
          - type: 'null'
        target_availability:
          description: The least share of the time that the part must be in working order.
          type:
          - number
          - 'null'
        detection:
          description: The chance that a test finds a failure.
          type: number
          default: 1
        candidates:
          description: The only intervals allowed.
          type:
          - array
          - 'null'
          items:
            type: number
      required:
      - lifetime
      - test_renews
      additionalProperties: false
    FamilyFit:
      description: One family's fit.
      type: object
      properties:
        family:
          description: Which.
          type: string
          enum:
          - weibull
          - lognormal
          - gamma
          - exponential
          - gompertz
        lifetime:
          description: The fitted lifetime. Null with a known shape and no failure.
          anyOf:
          - $ref: '#/components/schemas/Lifetime'
          - type: 'null'
        log_likelihood:
          description: At the fit. Null where `lifetime` is.
          type:
          - number
          - 'null'
        aicc:
          description: Akaike's criterion, corrected for the number of units. Null if they are too few.
          type:
          - number
          - 'null'
        parameters:
          description: With their bounds.
          $ref: '#/components/schemas/FittedParameters'
        quantiles:
          description: With their bounds.
          $ref: '#/components/schemas/FittedQuantiles'
      required:
      - family
      - lifetime
      - log_likelihood
      - aicc
      - parameters
      - quantiles
    FieldError:
      description: What is wrong with one field. For a file, also what to ask its owner before trying again.
      type: object
      properties:
        pointer:
          description: A JSON Pointer to the field in the request, such as /experts/2/low.
          type: string
        detail:
          description: What is wrong, and what would be accepted.
          type: string
        row:
          description: In a file, the row at fault, from 1.
          type: integer
        column:
          description: In a file, the header of the column at fault.
          type: string
        value:
          description: The cell, word or option value at fault.
          type: string
        option:
          description: The query option that settles it. Left out if only a change to the file will.
          type: string
        options:
          description: '`option` and any others that would do: for an unknown word, one for each meaning.'
          type: array
          items:
            type: string
        choices:
          description: Values for `option` to choose from.
          type: array
          items:
            type: string
        source:
          description: The file or sheet that it concerns, where there are several.
          type: string
        row_count:
          description: How many of the file's rows it concerns.
          type: integer
        rows:
          description: The first few of them.
          type: array
          items:
            $ref: '#/components/schemas/ShownRow'
      required:
      - pointer
      - detail
    FileReading:
      description: How the file was read, in the terms of the options. What played no part is null.
      type: object
      properties:
        layout:
          description: '`life_table`, `event_log` or `asset_list`.'
          type: string
        format:
          description: '`text` or `workbook`.'
          type: string
        encoding:
          description: The encoding of a text file.
          type:
          - string
          - 'null'
        delimiter:
          description: What separates the cells of a text file.
          type:
          - string
          - 'null'
        decimal:
          description: 'The decimal mark: `point` or `comma`.'
          type:
          - string
          - 'null'
        date_order:
          description: The order of day, month and year.
          type:
          - string
          - 'null'
        sheet:
          description: The sheet of a workbook.
          type:
          - string
          - 'null'
        header_row:
          description: The row that names the columns, or 0 for none.
          type: integer
        unit:
          description: The unit of the ages. Null where the file gives ages and names no unit.
          type:
          - string
          - 'null'
        as_of:
          description: When observation ends.
          type:
          - string
          - 'null'
        headers:
          description: Every column, by a name that a `ROLE_column` option accepts.
          type: array
          items:
            type: string
        words:
          description: How each state or event word was taken.
          type: array
          items:
            $ref: '#/components/schemas/WordRead'
        rows:
          description: What became of every row.
          $ref: '#/components/schemas/RowCounts'
        terms:
          description: The commonest words of the descriptions, to choose `component_words` from.
          type: array
          items:
            $ref: '#/components/schemas/Term'
        costs:
          description: For each group that has costs in the cost column.
          type: array
          items:
            $ref: '#/components/schemas/GroupCosts'
        sources:
          description: Each file or sheet, where there are several.
          type: array
          items:
            $ref: '#/components/schemas/TableReading'
      required:
      - layout
      - format
      - encoding
      - delimiter
      - decimal
      - date_order
      - sheet
      - header_row
      - unit
      - as_of
      - headers
      - words
      - rows
      - terms
      - costs
    Fit:
      description: The fits, and the records' own curve to check them by.
      type: object
      properties:
        warnings:
          description: Whatever was assumed, clamped or skipped.
          type: array
          items:
            $ref: '#/components/schemas/Warning'
        fits:
          description: Best first, by AICc. A family with no maximum is left out, with a warning.
          type: array
          items:
            $ref: '#/components/schemas/FamilyFit'
        lifetime:
          description: That of the best fit.
          anyOf:
          - $ref: '#/components/schemas/Lifetime'
          - type: 'null'
        empirical:
          description: The curve that assumes no family.
          $ref: '#/components/schemas/EmpiricalCurve'
        plot:
          description: The failures, to draw beside a fit.
          $ref: '#/components/schemas/PlottingPositions'
        resolution:
          description: The step that the ages of failure were taken as rounded to. 0 if they were taken as exact.
          type: number
      required:
      - warnings
      - fits
      - lifetime
      - empirical
      - plot
      - resolution
    FitRequest:
      description: Records, and the families to fit to them.
      type: object
      properties:
        records:
          description: The failures and the suspensions.
          $ref: '#/components/schemas/Records'
        families:
          description: Those to fit. If left out, `weibull`.
          type:
          - array
          - 'null'
          items:
            description: A kind of lifetime.
            type: string
            enum:
            - weibull
            - lognormal
            - gamma
            - exponential
            - gompertz
        shape:
          description: The Weibull's shape, if it is known (Weibayes). It then needs no failure.
          type:
          - number
          - 'null'
        confidence:
          description: Of the two-sided bounds. Each alone holds with half the remaining risk.
          type: number
          default: 0.9
        probabilities:
          description: The shares failed for `quantiles`, at most 100. If left out, 0.1 and 0.5.
          type:
          - array
          - 'null'
          items:
            type: number
      required:
      - records
      additionalProperties: false
    FittedExpert:
      description: What one expert's answer implies.
      type: object
      properties:
        name:
          description: The expert's name, or their place in the list.
          type: string
        lifetime:
          description: The lifetime fitted to the answer.
          $ref: '#/components/schemas/Lifetime'
        mean:
          description: Its mean life.
          type:
          - number
          - 'null'
        percentiles:
          description: Its percentiles, to read back to the expert.
          $ref: '#/components/schemas/Percentiles'
      required:
      - name
      - lifetime
      - mean
      - percentiles
    FittedHistogram:
      description: What one expert's histogram implies.
      type: object
      properties:
        name:
          description: The expert's name, or their place in the list.
          type: string
        lifetime:
          description: The lifetime fitted to the answer.
          $ref: '#/components/schemas/Lifetime'
        mean:
          description: Its mean life.
          type:
          - number
          - 'null'
        percentiles:
          description: Its percentiles, to read back to the expert.
          $ref: '#/components/schemas/Percentiles'
        interval_failure_rates:
          description: For each interval, the share of the parts entering it that fail in it, per unit of time. Null if none
            enter.
          type: array
          items:
            type:
            - number
            - 'null'
        tail_from:
          description: The age from which those rates are monotone, and to which the tail is fitted. Null if there is no tail.
          type:
          - number
          - 'null'
      required:
      - name
      - lifetime
      - mean
      - percentiles
      - interval_failure_rates
      - tail_from
    FittedParameter:
      description: A parameter with its likelihood-ratio bounds. What does not exist is null, and a warning says why.
      type: object
      properties:
        estimate:
          description: The value of greatest likelihood.
          type:
          - number
          - 'null'
        lower:
          description: The lower bound.
          type:
          - number
          - 'null'
        upper:
          description: The upper bound.
          type:
          - number
          - 'null'
      required:
      - estimate
      - lower
      - upper
    FittedParameters:
      description: Those of the family, by their names in its lifetime document.
      type: object
      properties:
        shape:
          description: Of `weibull`, `gamma` and `gompertz`.
          $ref: '#/components/schemas/FittedParameter'
        scale:
          description: Of `weibull` and `gamma`.
          $ref: '#/components/schemas/FittedParameter'
        median:
          description: Of `lognormal`.
          $ref: '#/components/schemas/FittedParameter'
        sigma:
          description: Of `lognormal`.
          $ref: '#/components/schemas/FittedParameter'
        mean:
          description: Of `exponential`.
          $ref: '#/components/schemas/FittedParameter'
        rate:
          description: Of `gompertz`.
          $ref: '#/components/schemas/FittedParameter'
    FittedQuantiles:
      description: The ages by which shares of the parts have failed, such as the B10 life. What does not exist is null.
      type: object
      properties:
        probabilities:
          description: The shares.
          type: array
          items:
            type: number
        estimate:
          description: The fitted age for each.
          type: array
          items:
            type:
            - number
            - 'null'
        lower:
          description: Its lower bound.
          type: array
          items:
            type:
            - number
            - 'null'
        upper:
          description: Its upper bound.
          type: array
          items:
            type:
            - number
            - 'null'
      required:
      - probabilities
      - estimate
      - lower
      - upper
    FixedCause:
      description: A cause whose lifetime is settled. Records do not change it.
      type: object
      properties:
        name:
          description: The name by which the records' `cause` column refers to this cause.
          type: string
        kind:
          description: Which kind of object this is.
          type: string
          enum:
          - fixed
        lifetime:
          description: The life of a part that could fail in this way only.
          $ref: '#/components/schemas/Lifetime'
      required:
      - name
      - kind
      - lifetime
      additionalProperties: false
    FleetAssetPlans:
      description: Columns with a row for each asset, in the request's order. Every figure is null where the decision is `error`.
      type: object
      properties:
        id:
          description: The asset's id, as it was sent.
          type: array
          items:
            type:
            - string
            - integer
        decision:
          description: Whether replacing before failure pays, or `error`, for which see `errors`.
          type: array
          items:
            type: string
            enum:
            - replace
            - run_to_failure
            - error
        interval:
          description: The best interval; null when running to failure.
          type: array
          items:
            type:
            - number
            - 'null'
        cost_rate:
          description: The cost per unit of time of following the decision; null if there is none.
          type: array
          items:
            type:
            - number
            - 'null'
        saving:
          description: The fraction of the cost of running to failure that is saved; null where that is.
          type: array
          items:
            type:
            - number
            - 'null'
        due_in:
          description: 'The time until the replacement: 0 when overdue, and null when running to failure.'
          type: array
          items:
            type:
            - number
            - 'null'
        failure_probability:
          description: The chance of failing before then; null when running to failure.
          type: array
          items:
            type:
            - number
            - 'null'
        risk:
          description: 'With `period`: the chance of failing within one period if left in place.'
          type: array
          items:
            type:
            - number
            - 'null'
        due_date:
          description: 'With `as_of`: the day of the replacement, rounded down. `as_of` when overdue; null when running to
            failure.'
          type: array
          items:
            type:
            - string
            - 'null'
        type:
          description: The asset's type, if the request has that column.
          type: array
          items:
            type:
            - string
            - 'null'
      required:
      - id
      - decision
      - interval
      - cost_rate
      - saving
      - due_in
      - failure_probability
    FleetAssets:
      description: Columns of equal length, with a row for each part in service. Each has a `type`, or a Weibull and both
        costs.
      type: object
      properties:
        id:
          description: What the asset is called. One id may recur with different types.
          type: array
          items:
            type:
            - string
            - integer
        type:
          description: The name of one of `types`; null for a Weibull asset.
          type:
          - array
          - 'null'
          items:
            type:
            - string
            - 'null'
        shape:
          description: The Weibull shape; null for an asset with a type.
          type:
          - array
          - 'null'
          items:
            type:
            - number
            - 'null'
        scale:
          description: The Weibull scale; null for an asset with a type.
          type:
          - array
          - 'null'
          items:
            type:
            - number
            - 'null'
        age:
          description: The part's age today. Where it is null or left out, 0, with a warning.
          type:
          - array
          - 'null'
          items:
            type:
            - number
            - 'null'
        preventive_cost:
          description: The cost of a planned replacement; null for the type's.
          type:
          - array
          - 'null'
          items:
            type:
            - number
            - 'null'
        failure_cost:
          description: The cost of a failure; null for the type's.
          type:
          - array
          - 'null'
          items:
            type:
            - number
            - 'null'
        installed:
          description: 'In place of `age`: the date of installation, such as 2024-07-19.'
          type:
          - array
          - 'null'
          items:
            type:
            - string
            - 'null'
        usage:
          description: The share of calendar time that counts as age; null for 1.
          type:
          - array
          - 'null'
          items:
            type:
            - number
            - 'null'
      required:
      - id
      additionalProperties: false
    FleetDefaults:
      description: Any fields of a type but its name, for the types that lack them.
      type: object
      properties:
        costs:
          description: What a planned replacement and a failure cost. Needed here or in `defaults`.
          anyOf:
          - $ref: '#/components/schemas/Costs'
          - type: 'null'
        policy:
          description: The policy for this type. If left out, the fleet's.
          anyOf:
          - type: string
            enum:
            - age
            - block
            - minimal_repair
          - type: 'null'
        discount_rate:
          description: The discount rate for this type. If left out, the fleet's.
          type:
          - number
          - 'null'
        times:
          description: The intervals for `curve`. If left out, a range that plots well.
          type:
          - array
          - 'null'
          items:
            type: number
        candidates:
          description: The only intervals allowed, such as planned shutdowns.
          type:
          - array
          - 'null'
          items:
            type: number
        current_age:
          description: The age of the part in service, for `due_in`.
          type:
          - number
          - 'null'
        current_interval:
          description: Today's interval under the same policy, to compare with.
          type:
          - number
          - 'null'
        uncertainty:
          description: Ask how sure the recommendation is.
          anyOf:
          - $ref: '#/components/schemas/Uncertainty'
          - type: 'null'
        downtime:
          description: How long the stops take. The result then has an `availability`.
          anyOf:
          - $ref: '#/components/schemas/Downtime'
          - type: 'null'
        objective:
          description: What to choose the interval for. `availability` needs `downtime`.
          type: string
          enum:
          - cost
          - availability
          default: cost
        limits:
          description: Limits on risk. The best interval that meets them all is chosen.
          anyOf:
          - $ref: '#/components/schemas/Limits'
          - type: 'null'
        base:
          description: 'The centre of a Dirichlet-process prior: the experts'' `mixture` (if left out), or one smooth curve
            fitted to it, which needs three-point experts.'
          anyOf:
          - type: string
            enum:
            - mixture
            - generalized_trapezoidal
          - type: 'null'
        concentration:
          description: How many records a Dirichlet-process prior is worth. If left out, it follows from how well the experts
            agree.
          type:
          - number
          - 'null'
        support:
          description: The ages between which three-point experts' lifetimes lie. If left out, from 0 to ten times the largest
            `high` or recorded age.
          type:
          - array
          - 'null'
          items:
            type: number
          minItems: 2
          maxItems: 2
        experts:
          description: The experts' answers. There may be none where there are `records`, except under `dirichlet_process`.
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Expert'
        records:
          description: The failures, removals and running parts on record.
          anyOf:
          - $ref: '#/components/schemas/Records'
          - type: 'null'
        method:
          description: 'How judgement and records are combined. `auto` is the method whose advice has cost least in trials:
            today `model_average`, or `dirichlet_process` if `support`, `base` or `concentration` is given.'
          type: string
          enum:
          - auto
          - parametric
          - model_average
          - dirichlet_process
          default: auto
        panel_error:
          description: The typical relative error of the experts' ages. All doubt about their answers scales with it, so a
            small one keeps a trusted answer as it was stated.
          type: number
          default: 0.3
        lifetime:
          description: The type's lifetime, in place of experts and records.
          anyOf:
          - $ref: '#/components/schemas/Lifetime'
          - type: 'null'
        family:
          description: Types of one family learn from each other, by as much as their records show them to be alike. One with
            no experts and no records gets the family's lifetime.
          type:
          - string
          - 'null'
        lead_time:
          description: 'For `spares`: the calendar time from order to delivery. If left out, theirs.'
          type:
          - number
          - 'null'
        shutdown_cost:
          description: 'For /v1/shutdowns/plan: the cost of a replacement during a stop. If left out, `costs.preventive`.'
          type:
          - number
          - 'null'
        hours:
          description: 'For /v1/shutdowns/plan: the hours of work of one replacement.'
          type:
          - number
          - 'null'
      additionalProperties: false
    FleetForecast:
      description: What to expect in each period under the plan, from today's ages.
      type: object
      properties:
        period_end:
          description: The time from today at which the period ends.
          type: array
          items:
            type: number
        failures:
          description: The expected number of failures.
          type: array
          items:
            type:
            - number
            - 'null'
        replacements:
          description: The expected number of planned replacements.
          type: array
          items:
            type:
            - number
            - 'null'
        cost:
          description: The expected cost of both, not discounted.
          type: array
          items:
            type:
            - number
            - 'null'
        period_end_date:
          description: 'With `as_of`: the day on which the period ends.'
          type: array
          items:
            type:
            - string
            - 'null'
        failures_lower:
          description: 'With `uncertainty`: the lower end of the range of the failures.'
          type: array
          items:
            type: number
        failures_upper:
          description: The upper end of that range, which is from chance and doubt together.
          type: array
          items:
            type: number
        cost_lower:
          description: 'With `uncertainty`: the lower end of the range of the cost.'
          type: array
          items:
            type: number
        cost_upper:
          description: The upper end of that range.
          type: array
          items:
            type: number
      required:
      - period_end
      - failures
      - replacements
      - cost
    FleetPlan:
      description: When to replace each asset, and what the fleet will cost.
      type: object
      properties:
        warnings:
          description: Whatever was assumed, clamped or skipped.
          type: array
          items:
            $ref: '#/components/schemas/Warning'
        as_of:
          description: The day that was taken as today, if the request gave one.
          type: string
        unit:
          description: The unit of the times, if the request gave one.
          type: string
        errors:
          description: Why some types or assets could not be planned. The rest are answered.
          type: array
          items:
            $ref: '#/components/schemas/FieldError'
        forecast:
          description: 'With `horizon`: the whole fleet, period by period.'
          $ref: '#/components/schemas/FleetForecast'
        spares:
          description: 'With `spares`: what to stock of each type.'
          $ref: '#/components/schemas/FleetSpares'
        experts:
          description: 'With `learn_experts`: each named expert, by name.'
          type: array
          items:
            $ref: '#/components/schemas/TrackRecord'
        families:
          description: Each family that has any evidence, by name.
          type: array
          items:
            $ref: '#/components/schemas/TypeFamily'
        assets:
          description: The plan for each asset.
          $ref: '#/components/schemas/FleetAssetPlans'
        types:
          description: The plan for each type, in the request's order.
          type: array
          items:
            $ref: '#/components/schemas/FleetTypePlan'
      required:
      - warnings
      - errors
      - assets
      - types
    FleetRequest:
      description: Types of part, the assets in service, and how far to look ahead.
      type: object
      properties:
        types:
          description: The types. One at fault does not fail the rest.
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/FleetType'
        assets:
          description: The parts in service.
          $ref: '#/components/schemas/FleetAssets'
        defaults:
          description: Fields for the types that lack them.
          anyOf:
          - $ref: '#/components/schemas/FleetDefaults'
          - type: 'null'
        policy:
          description: The policy, as in /v1/cost/optimize.
          type: string
          enum:
          - age
          - block
          - minimal_repair
          default: age
        discount_rate:
          description: The continuous discount rate, per unit of the ages' time.
          type: number
          default: 0
        horizon:
          description: How far from today to forecast, in calendar time. If left out, there is no forecast.
          type:
          - number
          - 'null'
        period:
          description: The length of the forecast's periods, and the time that `risk` covers.
          type:
          - number
          - 'null'
        as_of:
          description: Today's date, such as 2024-07-19, and perhaps the time. With it the plan has dates.
          type:
          - string
          - 'null'
        unit:
          description: The unit of the ages. With `as_of` it is one of seconds, minutes, hours, days, weeks, months, years.
          type:
          - string
          - 'null'
        add_assets_to_records:
          description: Count each asset as a part that is still running at its age, unless the records have it already.
          type: boolean
          default: false
        learn_experts:
          description: Take experts of one `name` as one person across the types. Their biases and scatter are learned from
            the types that have records, and correct their answers on the others.
          type: boolean
          default: false
        uncertainty:
          description: Ask for the range of what will happen in each period.
          anyOf:
          - $ref: '#/components/schemas/Uncertainty'
          - type: 'null'
        spares:
          description: Ask what to stock of each type.
          anyOf:
          - $ref: '#/components/schemas/Spares'
          - type: 'null'
      required:
      - assets
      additionalProperties: false
    FleetSpares:
      description: Columns with a row for each type, in the request's order. The figures are null for a type at fault.
      type: object
      properties:
        type:
          description: The type's name.
          type: array
          items:
            type:
            - string
            - 'null'
        expected_demand:
          description: The mean number of new parts that it takes within the horizon.
          type: array
          items:
            type:
            - number
            - 'null'
        stock:
          description: The fewest that cover the horizon at the service level.
          type: array
          items:
            type:
            - integer
            - 'null'
        probability:
          description: The chance that they do.
          type: array
          items:
            type:
            - number
            - 'null'
        base_stock:
          description: 'With a lead time: how many to keep on hand and on order together, reordering each as it is taken.'
          type: array
          items:
            type:
            - integer
            - 'null'
      required:
      - type
      - expected_demand
      - stock
      - probability
    FleetType:
      description: 'A type of part: its name, and either a request to /v1/cost/optimize or one to /v1/plan.'
      type: object
      properties:
        costs:
          description: What a planned replacement and a failure cost. Needed here or in `defaults`.
          anyOf:
          - $ref: '#/components/schemas/Costs'
          - type: 'null'
        policy:
          description: The policy for this type. If left out, the fleet's.
          anyOf:
          - type: string
            enum:
            - age
            - block
            - minimal_repair
          - type: 'null'
        discount_rate:
          description: The discount rate for this type. If left out, the fleet's.
          type:
          - number
          - 'null'
        times:
          description: The intervals for `curve`. If left out, a range that plots well.
          type:
          - array
          - 'null'
          items:
            type: number
        candidates:
          description: The only intervals allowed, such as planned shutdowns.
          type:
          - array
          - 'null'
          items:
            type: number
        current_age:
          description: The age of the part in service, for `due_in`.
          type:
          - number
          - 'null'
        current_interval:
          description: Today's interval under the same policy, to compare with.
          type:
          - number
          - 'null'
        uncertainty:
          description: Ask how sure the recommendation is.
          anyOf:
          - $ref: '#/components/schemas/Uncertainty'
          - type: 'null'
        downtime:
          description: How long the stops take. The result then has an `availability`.
          anyOf:
          - $ref: '#/components/schemas/Downtime'
          - type: 'null'
        objective:
          description: What to choose the interval for. `availability` needs `downtime`.
          type: string
          enum:
          - cost
          - availability
          default: cost
        limits:
          description: Limits on risk. The best interval that meets them all is chosen.
          anyOf:
          - $ref: '#/components/schemas/Limits'
          - type: 'null'
        base:
          description: 'The centre of a Dirichlet-process prior: the experts'' `mixture` (if left out), or one smooth curve
            fitted to it, which needs three-point experts.'
          anyOf:
          - type: string
            enum:
            - mixture
            - generalized_trapezoidal
          - type: 'null'
        concentration:
          description: How many records a Dirichlet-process prior is worth. If left out, it follows from how well the experts
            agree.
          type:
          - number
          - 'null'
        support:
          description: The ages between which three-point experts' lifetimes lie. If left out, from 0 to ten times the largest
            `high` or recorded age.
          type:
          - array
          - 'null'
          items:
            type: number
          minItems: 2
          maxItems: 2
        experts:
          description: The experts' answers. There may be none where there are `records`, except under `dirichlet_process`.
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Expert'
        records:
          description: The failures, removals and running parts on record.
          anyOf:
          - $ref: '#/components/schemas/Records'
          - type: 'null'
        method:
          description: 'How judgement and records are combined. `auto` is the method whose advice has cost least in trials:
            today `model_average`, or `dirichlet_process` if `support`, `base` or `concentration` is given.'
          type: string
          enum:
          - auto
          - parametric
          - model_average
          - dirichlet_process
          default: auto
        panel_error:
          description: The typical relative error of the experts' ages. All doubt about their answers scales with it, so a
            small one keeps a trusted answer as it was stated.
          type: number
          default: 0.3
        name:
          description: What the assets call this type.
          type: string
        lifetime:
          description: The type's lifetime, in place of experts and records.
          anyOf:
          - $ref: '#/components/schemas/Lifetime'
          - type: 'null'
        family:
          description: Types of one family learn from each other, by as much as their records show them to be alike. One with
            no experts and no records gets the family's lifetime.
          type:
          - string
          - 'null'
        lead_time:
          description: 'For `spares`: the calendar time from order to delivery. If left out, theirs.'
          type:
          - number
          - 'null'
        shutdown_cost:
          description: 'For /v1/shutdowns/plan: the cost of a replacement during a stop. If left out, `costs.preventive`.'
          type:
          - number
          - 'null'
        hours:
          description: 'For /v1/shutdowns/plan: the hours of work of one replacement.'
          type:
          - number
          - 'null'
      required:
      - name
      additionalProperties: false
    FleetTypePlan:
      description: As /v1/plan gives it. A stated `lifetime` gains only a `recommendation`, and a type at fault has neither.
      type: object
      properties:
        warnings:
          description: Whatever was assumed, clamped or skipped.
          type: array
          items:
            $ref: '#/components/schemas/Warning'
        method:
          description: The method that was used.
          type: string
        recommendation:
          description: The decision, as /v1/cost/optimize gives it.
          $ref: '#/components/schemas/Recommendation'
        summary:
          description: The figures to check the lifetime by.
          $ref: '#/components/schemas/LifetimeSummary'
        suspect_records:
          description: The rows of the request's `records`, counted from 0, that are probably mistakes.
          type: array
          items:
            type: integer
        experts:
          description: One for each expert, in the request's order.
          type: array
          items:
            $ref: '#/components/schemas/WeighedExpert'
        prior:
          description: The lifetime by the experts alone, or with none, the default prior.
          $ref: '#/components/schemas/Lifetime'
        lifetime:
          description: The lifetime after the records, which the recommendation rests on.
          $ref: '#/components/schemas/Lifetime'
        name:
          description: The type's name; null if it was given none.
          type:
          - string
          - 'null'
        alone:
          description: 'With a `family` or `learn_experts`: the advice by the type''s own experts and records, if it has any.'
          $ref: '#/components/schemas/Alone'
      required:
      - warnings
      - name
    Gamma:
      description: A density proportional to t^(shape − 1)·exp(−t/scale).
      type: object
      properties:
        kind:
          description: Which kind of object this is.
          type: string
          enum:
          - gamma
        shape:
          description: Above 1 the part wears out.
          type: number
        scale:
          description: The mean life divided by the shape.
          type: number
      required:
      - kind
      - shape
      - scale
      additionalProperties: false
    GammaExponential:
      description: A constant failure rate that is gamma distributed. Reliability is (rate/(rate + t))^shape.
      type: object
      properties:
        kind:
          description: Which kind of object this is.
          type: string
          enum:
          - gamma_exponential
        shape:
          description: How many failures the belief is worth. The mean life is finite only above 1.
          type: number
        rate:
          description: 'How much operating time the belief is worth: a time, and not a failure rate.'
          type: number
      required:
      - kind
      - shape
      - rate
      additionalProperties: false
    GammaHistory:
      description: Experience with this system or a similar one.
      type: object
      properties:
        kind:
          description: Which kind of object this is.
          type: string
          enum:
          - history
        failures:
          description: How many failures there were.
          type: number
        time:
          description: The total operating time of all units.
          type: number
        credibility:
          description: The share of that experience that carries over, above 0 and at most 1.
          type: number
          default: 1
      required:
      - kind
      - failures
      - time
      additionalProperties: false
    GammaPercentiles:
      description: A likely MTBF and a low one.
      type: object
      properties:
        kind:
          description: Which kind of object this is.
          type: string
          enum:
          - percentiles
        median_mtbf:
          description: The MTBF that is as likely to be exceeded as not.
          type: number
        low_mtbf:
          description: An MTBF that is very likely to be exceeded.
          type: number
        confidence:
          description: The chance that the MTBF exceeds `low_mtbf`.
          type: number
          default: 0.95
      required:
      - kind
      - median_mtbf
      - low_mtbf
      additionalProperties: false
    GammaPrior:
      description: A gamma prior for the failure rate.
      type: object
      properties:
        warnings:
          description: Whatever was assumed, clamped or skipped.
          type: array
          items:
            $ref: '#/components/schemas/Warning'
        lifetime:
          description: The prior, a `gamma_exponential`.
          $ref: '#/components/schemas/Lifetime'
      required:
      - warnings
      - lifetime
    GammaPriorRequest:
      description: What is known of the mean time between failures (MTBF).
      oneOf:
      - $ref: '#/components/schemas/GammaPercentiles'
      - $ref: '#/components/schemas/GammaWeak'
      - $ref: '#/components/schemas/GammaHistory'
      discriminator:
        propertyName: kind
        mapping:
          percentiles: '#/components/schemas/GammaPercentiles'
          weak: '#/components/schemas/GammaWeak'
          history: '#/components/schemas/GammaHistory'
    GammaTestPlan:
      description: The total operating time of a test, for each number of allowed failures.
      type: object
      properties:
        warnings:
          description: Whatever was assumed, clamped or skipped.
          type: array
          items:
            $ref: '#/components/schemas/Warning'
        test_time:
          description: With the prior. 0 where the prior alone is enough.
          type: array
          items:
            type: number
        classical_test_time:
          description: With no prior.
          type: array
          items:
            type: number
      required:
      - warnings
      - test_time
      - classical_test_time
    GammaTestPlanRequest:
      description: An MTBF to confirm by a test.
      type: object
      properties:
        lifetime:
          description: A prior from /v1/gamma/prior, or an earlier update.
          $ref: '#/components/schemas/GammaExponential'
        target_mtbf:
          description: The MTBF to confirm.
          type: number
        confidence:
          description: How sure a passed test must make it that the MTBF is at least the target.
          type: number
        allowed_failures:
          description: For each plan, the most failures with which the test is passed.
          type: array
          items:
            type: integer
      required:
      - lifetime
      - target_mtbf
      - confidence
      - allowed_failures
      additionalProperties: false
    GammaUpdate:
      description: The posterior, and what it says of the MTBF.
      type: object
      properties:
        warnings:
          description: Whatever was assumed, clamped or skipped.
          type: array
          items:
            $ref: '#/components/schemas/Warning'
        lifetime:
          description: The posterior, a `gamma_exponential`.
          $ref: '#/components/schemas/Lifetime'
        confidences:
          description: The confidence of each bound.
          type: array
          items:
            type: number
        mtbf_lower_bounds:
          description: The value that the MTBF exceeds with each confidence.
          type: array
          items:
            type:
            - number
            - 'null'
        probability_target_met:
          description: The chance that the MTBF is at least `target_mtbf`, if given.
          type:
          - number
          - 'null'
      required:
      - warnings
      - lifetime
      - confidences
      - mtbf_lower_bounds
      - probability_target_met
    GammaUpdateRequest:
      description: A gamma prior, and either `failures` and `time` or `records`.
      type: object
      properties:
        lifetime:
          description: A prior from /v1/gamma/prior, or an earlier update.
          $ref: '#/components/schemas/GammaExponential'
        failures:
          description: How many new failures there were.
          type:
          - integer
          - 'null'
        time:
          description: The total new operating time of all units, failed or not.
          type:
          - number
          - 'null'
        records:
          description: New records, with no `last_ok_age`.
          anyOf:
          - $ref: '#/components/schemas/Records'
          - type: 'null'
        confidences:
          description: The confidence of each lower bound on the MTBF.
          type: array
          items:
            type: number
          default:
          - 0.5
          - 0.8
          - 0.9
          - 0.95
        target_mtbf:
          description: An MTBF whose chance of being met is wanted.
          type:
          - number
          - 'null'
      required:
      - lifetime
      additionalProperties: false
    GammaWeak:
      description: A likely MTBF alone, which is given the worth of one failure.
      type: object
      properties:
        kind:
          description: Which kind of object this is.
          type: string
          enum:
          - weak
        median_mtbf:
          description: The MTBF that is as likely to be exceeded as not.
          type: number
      required:
      - kind
      - median_mtbf
      additionalProperties: false
    GeneralizedTrapezoidal:
      description: A density that rises, runs straight between two modes, and falls.
      type: object
      properties:
        lower:
          description: The age before which nothing fails.
          type: number
        upper:
          description: The age by which everything has failed.
          type: number
        m:
          description: The density rises from `lower` as the power m − 1.
          type: number
        n:
          description: The density falls to `upper` as the power n − 1.
          type: number
        kind:
          description: Which kind of object this is.
          type: string
          enum:
          - generalized_trapezoidal
        mode_low:
          description: The age at which the rise ends.
          type: number
        mode_high:
          description: The age at which the fall begins.
          type: number
        alpha:
          description: The density at `mode_low` over that at `mode_high`.
          type: number
      required:
      - lower
      - upper
      - m
      - n
      - kind
      - mode_low
      - mode_high
      - alpha
      additionalProperties: false
    Gompertz:
      description: Cumulative hazard shape·(exp(rate·t) − 1).
      type: object
      properties:
        kind:
          description: Which kind of object this is.
          type: string
          enum:
          - gompertz
        shape:
          description: The failure rate at age 0, divided by `rate`.
          type: number
        rate:
          description: How fast the failure rate grows, per unit of time.
          type: number
      required:
      - kind
      - shape
      - rate
      additionalProperties: false
    GroupCosts:
      description: What one group's jobs cost, by the cost column. The rows of one job are added up, and 0 does not count.
      type: object
      properties:
        name:
          description: The group.
          type: string
        failure:
          description: The median cost of a failure; null if none has a cost.
          type:
          - number
          - 'null'
        preventive:
          description: The median cost of a planned replacement; null if none has a cost.
          type:
          - number
          - 'null'
        failure_count:
          description: How many failures have a cost.
          type: integer
        preventive_count:
          description: How many planned replacements have one.
          type: integer
      required:
      - name
      - failure
      - preventive
      - failure_count
      - preventive_count
    Gtsp:
      description: The generalized two-sided power distribution, which a three-point answer becomes.
      type: object
      properties:
        lower:
          description: The age before which nothing fails.
          type: number
        upper:
          description: The age by which everything has failed.
          type: number
        m:
          description: The density rises from `lower` as the power m − 1.
          type: number
        n:
          description: The density falls to `upper` as the power n − 1.
          type: number
        kind:
          description: Which kind of object this is.
          type: string
          enum:
          - gtsp
        mode:
          description: The age at which the rise meets the fall.
          type: number
      required:
      - lower
      - upper
      - m
      - n
      - kind
      - mode
      additionalProperties: false
    GtspFit:
      description: Each expert's lifetime, and their pool.
      type: object
      properties:
        warnings:
          description: Whatever was assumed, clamped or skipped.
          type: array
          items:
            $ref: '#/components/schemas/Warning'
        experts:
          description: One for each expert, in the request's order.
          type: array
          items:
            $ref: '#/components/schemas/FittedExpert'
        lifetime:
          description: The weighted mixture of the experts' lifetimes.
          $ref: '#/components/schemas/Lifetime'
      required:
      - warnings
      - experts
      - lifetime
    GtspFitRequest:
      description: Three-point answers to fit.
      type: object
      properties:
        support:
          description: The ages between which three-point experts' lifetimes lie. If left out, from 0 to ten times the largest
            `high` or recorded age.
          type:
          - array
          - 'null'
          items:
            type: number
          minItems: 2
          maxItems: 2
        experts:
          description: The answers.
          type: array
          items:
            $ref: '#/components/schemas/ThreePointAnswer'
      required:
      - experts
      additionalProperties: false
    Health:
      description: A passed health check.
      type: object
      properties:
        status:
          description: '`ok` or `ready`.'
          type: string
        warnings:
          description: Left out if there are none.
          type: array
          items:
            $ref: '#/components/schemas/HealthWarning'
      required:
      - status
    HealthWarning:
      description: Something that works today, and may lose jobs.
      type: object
      properties:
        code:
          description: '`eviction_policy`.'
          type: string
        detail:
          description: The cause and the cure.
          type: string
      required:
      - code
      - detail
    Histogram:
      description: Failures spread evenly within each interval, and a Weibull tail after the last.
      type: object
      properties:
        kind:
          description: Which kind of object this is.
          type: string
          enum:
          - histogram
        edges:
          description: 0, and then the age at which each interval ends.
          type: array
          items:
            type: number
        probabilities:
          description: The chance that a new part fails in each interval.
          type: array
          items:
            type: number
        tail:
          description: Null if the probabilities sum to 1.
          anyOf:
          - $ref: '#/components/schemas/HistogramTail'
          - type: 'null'
      required:
      - kind
      - edges
      - probabilities
      additionalProperties: false
    HistogramAnswer:
      description: Of some new parts, such as 100, how many fail in each interval and how many outlast them all.
      type: object
      properties:
        name:
          description: How results and warnings refer to this expert.
          type:
          - string
          - 'null'
        weight:
          description: How much this expert counts, on any scale. 0 leaves them out.
          type: number
          default: 1
        kind:
          description: Which kind of object this is.
          type: string
          enum:
          - histogram
          default: histogram
        edges:
          description: 0, and then the age at which each interval ends.
          type: array
          items:
            type: number
        counts:
          description: How many fail in each interval. They may be fractions, and have any total.
          type: array
          items:
            type: number
        survivors:
          description: How many are still working at the last edge.
          type: number
      required:
      - edges
      - counts
      - survivors
      additionalProperties: false
    HistogramExpert:
      description: Of some new parts, such as 100, how many fail in each interval and how many outlast them all.
      type: object
      properties:
        name:
          description: How results and warnings refer to this expert.
          type:
          - string
          - 'null'
        weight:
          description: How much this expert counts, on any scale. 0 leaves them out.
          type: number
          default: 1
        kind:
          description: Which kind of object this is.
          type: string
          enum:
          - histogram
        edges:
          description: 0, and then the age at which each interval ends.
          type: array
          items:
            type: number
        counts:
          description: How many fail in each interval. They may be fractions, and have any total.
          type: array
          items:
            type: number
        survivors:
          description: How many are still working at the last edge.
          type: number
      required:
      - kind
      - edges
      - counts
      - survivors
      additionalProperties: false
    HistogramFit:
      description: Each expert's lifetime, and their pool.
      type: object
      properties:
        warnings:
          description: Whatever was assumed, clamped or skipped.
          type: array
          items:
            $ref: '#/components/schemas/Warning'
        experts:
          description: One for each expert, in the request's order.
          type: array
          items:
            $ref: '#/components/schemas/FittedHistogram'
        lifetime:
          description: The weighted mixture of the experts' lifetimes.
          $ref: '#/components/schemas/Lifetime'
      required:
      - warnings
      - experts
      - lifetime
    HistogramFitRequest:
      description: Histogram answers to fit.
      type: object
      properties:
        experts:
          description: The answers. Each may have its own edges and total.
          type: array
          items:
            $ref: '#/components/schemas/HistogramAnswer'
      required:
      - experts
      additionalProperties: false
    HistogramTail:
      description: A Weibull whose reliability at the last edge is the share that the probabilities leave.
      type: object
      properties:
        shape:
          description: Above 1 the survivors wear out.
          type: number
        scale:
          description: The Weibull's scale, counted from age 0.
          type: number
      required:
      - shape
      - scale
      additionalProperties: false
    ImportedRecords:
      description: A file's lives, and an account of how it was read.
      type: object
      properties:
        warnings:
          description: Whatever was assumed, clamped or skipped.
          type: array
          items:
            $ref: '#/components/schemas/Warning'
        records:
          description: All the lives, of every component.
          $ref: '#/components/schemas/Records'
        groups:
          description: The same lives, by component.
          type: array
          items:
            $ref: '#/components/schemas/RecordGroup'
        assets:
          description: The parts in service, as /v1/fleet/plan takes them.
          $ref: '#/components/schemas/PartsInService'
        columns:
          description: For each role, such as `age` or `state`, the header of the column that was read for it.
          type: object
          additionalProperties:
            type: string
        skipped:
          description: Every row that was left out, but for headers and empty rows.
          type: array
          items:
            $ref: '#/components/schemas/SkippedRow'
        reading:
          description: How the file was read. Check it before trusting the records.
          $ref: '#/components/schemas/FileReading'
      required:
      - warnings
      - records
      - groups
      - assets
      - columns
      - skipped
      - reading
    Incidence:
      description: How likely one cause is to strike first.
      type: object
      properties:
        name:
          description: The cause.
          type: string
        cumulative_incidence:
          description: The chance that the part has failed by each age, and by this cause.
          type: array
          items:
            type: number
        probability:
          description: The chance that this cause is the one that ends the life.
          type: number
      required:
      - name
      - cumulative_incidence
      - probability
    Inspection:
      description: Inspecting, at its best. Without `candidates`, the interval is null if none beats running to failure.
      type: object
      properties:
        interval:
          description: The interval; null for never.
          type:
          - number
          - 'null'
        cost_rate:
          description: Its cost per unit of time.
          type:
          - number
          - 'null'
        probability_caught:
          description: The share of the lives that end in a find, and not in a failure.
          type: number
        near_optimal:
          description: The intervals around the best that cost at most 5% more. Its end is null if every longer one does.
          type:
          - array
          - 'null'
          items:
            type:
            - number
            - 'null'
          minItems: 2
          maxItems: 2
        curve:
          description: The cost of other intervals.
          $ref: '#/components/schemas/CostCurve'
      required:
      - interval
      - cost_rate
      - probability_caught
      - near_optimal
      - curve
    IntervalsCause:
      description: A Weibull life, with experts' probabilities over intervals of its mean or scale, and perhaps of its shape.
      type: object
      properties:
        name:
          description: The name by which the records' `cause` column refers to this cause.
          type: string
        update:
          description: Whether the records update this cause. False keeps the prior.
          type: boolean
          default: true
        kind:
          description: Which kind of object this is.
          type: string
          enum:
          - intervals
        edges:
          description: The ends of the intervals, rising from 0.
          type: array
          items:
            type: number
        edges_of:
          description: What the experts were asked about.
          type: string
          enum:
          - mean_life
          - scale
          default: mean_life
        shape:
          description: The Weibull shape. 2 if this and `shape_edges` are left out.
          type:
          - number
          - 'null'
        shape_edges:
          description: The ends of intervals of shape, each of which stands for its middle.
          type:
          - array
          - 'null'
          items:
            type: number
        interval_point:
          description: 'How far through an interval its Weibull lies, from 0 to 1: one number, or one for each interval.'
          anyOf:
          - type: number
          - type: array
            items:
              type: number
          default: 0.5
        location:
          description: The failure-free period. If left out, the lowest edge at which any expert's probability starts.
          type:
          - number
          - 'null'
        experts:
          description: The answers.
          type: array
          items:
            $ref: '#/components/schemas/IntervalsOpinion'
      required:
      - name
      - kind
      - edges
      - experts
      additionalProperties: false
    IntervalsOpinion:
      description: How likely the mean life, or the scale, is to lie in each interval.
      type: object
      properties:
        name:
          description: How results and warnings refer to this expert.
          type:
          - string
          - 'null'
        weight:
          description: How much this expert counts before the records, on any scale. 0 leaves them out.
          type: number
          default: 1
        probabilities:
          description: One for each interval of `edges`; with `shape_edges`, such a row for each interval of shape. All together
            sum to 1.
          anyOf:
          - type: array
            items:
              type: number
          - type: array
            items:
              type: array
              items:
                type: number
      required:
      - probabilities
      additionalProperties: false
    Job:
      description: A computation that was handed to the workers.
      type: object
      properties:
        id:
          description: Names the job in /v1/jobs/{id}.
          type: string
        status:
          description: How far the job has come.
          type: string
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
        progress:
          description: The share that is done, from 0 to 1.
          type: number
        result:
          description: 'Once it has succeeded: what the route would have answered with 200.'
          type: object
        problem:
          description: 'Once it has failed: why.'
          $ref: '#/components/schemas/Problem'
      required:
      - id
      - status
      - progress
    Lifetime:
      description: A distribution of the age at failure. That of any result can be sent to any route.
      oneOf:
      - $ref: '#/components/schemas/Weibull'
      - $ref: '#/components/schemas/Exponential'
      - $ref: '#/components/schemas/Gamma'
      - $ref: '#/components/schemas/Lognormal'
      - $ref: '#/components/schemas/Gompertz'
      - $ref: '#/components/schemas/PiecewiseWeibull'
      - $ref: '#/components/schemas/Gtsp'
      - $ref: '#/components/schemas/GeneralizedTrapezoidal'
      - $ref: '#/components/schemas/Mixture'
      - $ref: '#/components/schemas/Population'
      - $ref: '#/components/schemas/BentWeibullMixture'
      - $ref: '#/components/schemas/Startup'
      - $ref: '#/components/schemas/CompetingRisks'
      - $ref: '#/components/schemas/Remaining'
      - $ref: '#/components/schemas/DirichletProcess'
      - $ref: '#/components/schemas/GammaExponential'
      - $ref: '#/components/schemas/Histogram'
      - $ref: '#/components/schemas/WeibullMixture'
      discriminator:
        propertyName: kind
        mapping:
          weibull: '#/components/schemas/Weibull'
          exponential: '#/components/schemas/Exponential'
          gamma: '#/components/schemas/Gamma'
          lognormal: '#/components/schemas/Lognormal'
          gompertz: '#/components/schemas/Gompertz'
          piecewise_weibull: '#/components/schemas/PiecewiseWeibull'
          gtsp: '#/components/schemas/Gtsp'
          generalized_trapezoidal: '#/components/schemas/GeneralizedTrapezoidal'
          mixture: '#/components/schemas/Mixture'
          population: '#/components/schemas/Population'
          bent_weibull_mixture: '#/components/schemas/BentWeibullMixture'
          startup: '#/components/schemas/Startup'
          competing_risks: '#/components/schemas/CompetingRisks'
          remaining: '#/components/schemas/Remaining'
          dirichlet_process: '#/components/schemas/DirichletProcess'
          gamma_exponential: '#/components/schemas/GammaExponential'
          histogram: '#/components/schemas/Histogram'
          weibull_mixture: '#/components/schemas/WeibullMixture'
    LifetimeExpert:
      description: A ready-made lifetime, such as a vendor's figure or an earlier study.
      type: object
      properties:
        name:
          description: How results and warnings refer to this expert.
          type:
          - string
          - 'null'
        weight:
          description: How much this expert counts, on any scale. 0 leaves them out.
          type: number
          default: 1
        kind:
          description: Which kind of object this is.
          type: string
          enum:
          - lifetime
        lifetime:
          description: What this source says of the part's life.
          $ref: '#/components/schemas/Lifetime'
      required:
      - kind
      - lifetime
      additionalProperties: false
    LifetimeSummary:
      description: The lifetime after the records, in four figures.
      type: object
      properties:
        mean_life:
          description: The mean age at failure.
          $ref: '#/components/schemas/Estimate'
        b10:
          description: The age by which a tenth of the parts have failed.
          $ref: '#/components/schemas/Estimate'
        median:
          description: The age by which half have failed.
          $ref: '#/components/schemas/Estimate'
        shape:
          description: The slope on Weibull paper from 10% to 63% failed. Above 1 the part wears out.
          $ref: '#/components/schemas/Estimate'
      required:
      - mean_life
      - b10
      - median
      - shape
    Limits:
      description: What the interval must meet, whatever that costs.
      type: object
      properties:
        failure_probability:
          description: The greatest chance that a new part fails before the interval.
          type:
          - number
          - 'null'
        failure_rate:
          description: The most failures per unit of running time, in the long run.
          type:
          - number
          - 'null'
        availability:
          description: The least share of the time in service. It needs `downtime`.
          type:
          - number
          - 'null'
      additionalProperties: false
    Lognormal:
      description: The logarithm of the life is normally distributed.
      type: object
      properties:
        kind:
          description: Which kind of object this is.
          type: string
          enum:
          - lognormal
        median:
          description: The age by which half have failed.
          type: number
        sigma:
          description: The standard deviation of the natural logarithm of the life.
          type: number
      required:
      - kind
      - median
      - sigma
      additionalProperties: false
    MeanOpinion:
      description: One estimate of the mean life.
      type: object
      properties:
        name:
          description: How results and warnings refer to this expert.
          type:
          - string
          - 'null'
        weight:
          description: How much this expert counts before the records, on any scale. 0 leaves them out.
          type: number
          default: 1
        mean:
          description: The mean life of a part that could fail in this way only.
          type: number
      required:
      - mean
      additionalProperties: false
    MeansCause:
      description: A Weibull life of known shape, with one estimate of its mean from each expert.
      type: object
      properties:
        name:
          description: The name by which the records' `cause` column refers to this cause.
          type: string
        update:
          description: Whether the records update this cause. False keeps the prior.
          type: boolean
          default: true
        kind:
          description: Which kind of object this is.
          type: string
          enum:
          - means
        shape:
          description: The Weibull shape. 1 is a constant failure rate.
          type: number
          default: 1
        experts:
          description: The answers.
          type: array
          items:
            $ref: '#/components/schemas/MeanOpinion'
      required:
      - name
      - kind
      - experts
      additionalProperties: false
    Mixture:
      description: One of several lifetimes is the true one, and it is not known which.
      type: object
      properties:
        averaging:
          description: '`lifetimes` costs a policy on the pooled curve, as if each new part were a fresh draw. `costs` costs
            it on each member and averages, as one member holds for all the parts. Only the outermost lifetime''s counts.'
          type: string
          enum:
          - lifetimes
          - costs
          default: lifetimes
        kind:
          description: Which kind of object this is.
          type: string
          enum:
          - mixture
        components:
          description: The lifetimes that may be the true one.
          type: array
          items:
            $ref: '#/components/schemas/Lifetime'
        weights:
          description: How likely each is, on any scale. Equal if left out.
          type:
          - array
          - 'null'
          items:
            type: number
      required:
      - kind
      - components
      additionalProperties: false
    NamedLifetime:
      description: One cause of failure.
      type: object
      properties:
        name:
          description: What the cause is called.
          type: string
        lifetime:
          description: The life that a part would have if only this cause could fail it.
          $ref: '#/components/schemas/Lifetime'
      required:
      - name
      - lifetime
      additionalProperties: false
    OptimizeRequest:
      description: A lifetime and the costs.
      type: object
      properties:
        costs:
          description: What a planned replacement and a failure cost.
          $ref: '#/components/schemas/Costs'
        policy:
          description: '`age` replaces a part when it fails or reaches the interval. `block` replaces it at every interval
            whatever its age, and at failures. `minimal_repair` replaces it at every interval, and mends failures between.'
          type: string
          enum:
          - age
          - block
          - minimal_repair
          default: age
        discount_rate:
          description: The continuous discount rate, per unit of the ages' time.
          type: number
          default: 0
        times:
          description: The intervals for `curve`. If left out, a range that plots well.
          type:
          - array
          - 'null'
          items:
            type: number
        candidates:
          description: The only intervals allowed, such as planned shutdowns.
          type:
          - array
          - 'null'
          items:
            type: number
        current_age:
          description: The age of the part in service, for `due_in`.
          type:
          - number
          - 'null'
        current_interval:
          description: Today's interval under the same policy, to compare with.
          type:
          - number
          - 'null'
        uncertainty:
          description: Ask how sure the recommendation is.
          anyOf:
          - $ref: '#/components/schemas/Uncertainty'
          - type: 'null'
        downtime:
          description: How long the stops take. The result then has an `availability`.
          anyOf:
          - $ref: '#/components/schemas/Downtime'
          - type: 'null'
        objective:
          description: What to choose the interval for. `availability` needs `downtime`.
          type: string
          enum:
          - cost
          - availability
          default: cost
        limits:
          description: Limits on risk. The best interval that meets them all is chosen.
          anyOf:
          - $ref: '#/components/schemas/Limits'
          - type: 'null'
        lifetime:
          description: Any lifetime.
          $ref: '#/components/schemas/Lifetime'
      required:
      - costs
      - lifetime
      additionalProperties: false
    Optimum:
      description: An interval, and what it costs.
      type: object
      properties:
        interval:
          description: The interval; null for never.
          type:
          - number
          - 'null'
        cost_rate:
          description: Its cost per unit of time.
          type:
          - number
          - 'null'
      required:
      - interval
      - cost_rate
    PartsInService:
      description: Columns with a row for each part that is still running.
      type: object
      properties:
        id:
          description: Names the part.
          type: array
          items:
            type: string
        type:
          description: The name of its group. Null for an asset of an asset list that has its own Weibull.
          type: array
          items:
            type:
            - string
            - 'null'
        age:
          description: Its age when observation ends. Null where an asset list gives none.
          type: array
          items:
            type:
            - number
            - 'null'
        shape:
          description: 'From an asset list: its own Weibull shape.'
          type: array
          items:
            type:
            - number
            - 'null'
        scale:
          description: 'From an asset list: its own Weibull scale.'
          type: array
          items:
            type:
            - number
            - 'null'
        preventive_cost:
          description: 'From an asset list: its own cost of a planned replacement.'
          type: array
          items:
            type:
            - number
            - 'null'
        failure_cost:
          description: 'From an asset list: its own cost of a failure.'
          type: array
          items:
            type:
            - number
            - 'null'
      required:
      - id
      - type
      - age
    Percentiles:
      description: The ages by which given shares of the parts have failed.
      type: object
      properties:
        probabilities:
          description: The shares.
          type: array
          items:
            type: number
        ages:
          description: The age for each share.
          type: array
          items:
            type:
            - number
            - 'null'
      required:
      - probabilities
      - ages
    PiecewiseWeibull:
      description: Straight lines on Weibull paper through two or more points. The first and last lines run on past them.
      type: object
      properties:
        kind:
          description: Which kind of object this is.
          type: string
          enum:
          - piecewise_weibull
        ages:
          description: The ages of the points, in order.
          type: array
          items:
            type: number
        probabilities:
          description: The share that has failed by each.
          type: array
          items:
            type: number
      required:
      - kind
      - ages
      - probabilities
      additionalProperties: false
    Plan:
      description: What to believe of the part, and when to replace it.
      type: object
      properties:
        warnings:
          description: Whatever was assumed, clamped or skipped.
          type: array
          items:
            $ref: '#/components/schemas/Warning'
        method:
          description: The method that was used.
          type: string
        recommendation:
          description: The decision, as /v1/cost/optimize gives it.
          $ref: '#/components/schemas/Recommendation'
        summary:
          description: The figures to check the lifetime by.
          $ref: '#/components/schemas/LifetimeSummary'
        suspect_records:
          description: The rows of the request's `records`, counted from 0, that are probably mistakes.
          type: array
          items:
            type: integer
        experts:
          description: One for each expert, in the request's order.
          type: array
          items:
            $ref: '#/components/schemas/WeighedExpert'
        prior:
          description: The lifetime by the experts alone, or with none, the default prior.
          $ref: '#/components/schemas/Lifetime'
        lifetime:
          description: The lifetime after the records, which the recommendation rests on.
          $ref: '#/components/schemas/Lifetime'
      required:
      - warnings
      - method
      - recommendation
      - summary
      - suspect_records
      - experts
      - prior
      - lifetime
    PlanRequest:
      description: What is known of a part, and the costs.
      type: object
      properties:
        costs:
          description: What a planned replacement and a failure cost.
          $ref: '#/components/schemas/Costs'
        policy:
          description: '`age` replaces a part when it fails or reaches the interval. `block` replaces it at every interval
            whatever its age, and at failures. `minimal_repair` replaces it at every interval, and mends failures between.'
          type: string
          enum:
          - age
          - block
          - minimal_repair
          default: age
        discount_rate:
          description: The continuous discount rate, per unit of the ages' time.
          type: number
          default: 0
        times:
          description: The intervals for `curve`. If left out, a range that plots well.
          type:
          - array
          - 'null'
          items:
            type: number
        candidates:
          description: The only intervals allowed, such as planned shutdowns.
          type:
          - array
          - 'null'
          items:
            type: number
        current_age:
          description: The age of the part in service, for `due_in`.
          type:
          - number
          - 'null'
        current_interval:
          description: Today's interval under the same policy, to compare with.
          type:
          - number
          - 'null'
        uncertainty:
          description: Ask how sure the recommendation is.
          anyOf:
          - $ref: '#/components/schemas/Uncertainty'
          - type: 'null'
        downtime:
          description: How long the stops take. The result then has an `availability`.
          anyOf:
          - $ref: '#/components/schemas/Downtime'
          - type: 'null'
        objective:
          description: What to choose the interval for. `availability` needs `downtime`.
          type: string
          enum:
          - cost
          - availability
          default: cost
        limits:
          description: Limits on risk. The best interval that meets them all is chosen.
          anyOf:
          - $ref: '#/components/schemas/Limits'
          - type: 'null'
        base:
          description: 'The centre of a Dirichlet-process prior: the experts'' `mixture` (if left out), or one smooth curve
            fitted to it, which needs three-point experts.'
          anyOf:
          - type: string
            enum:
            - mixture
            - generalized_trapezoidal
          - type: 'null'
        concentration:
          description: How many records a Dirichlet-process prior is worth. If left out, it follows from how well the experts
            agree.
          type:
          - number
          - 'null'
        support:
          description: The ages between which three-point experts' lifetimes lie. If left out, from 0 to ten times the largest
            `high` or recorded age.
          type:
          - array
          - 'null'
          items:
            type: number
          minItems: 2
          maxItems: 2
        experts:
          description: The experts' answers. There may be none where there are `records`, except under `dirichlet_process`.
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/Expert'
        records:
          description: The failures, removals and running parts on record.
          anyOf:
          - $ref: '#/components/schemas/Records'
          - type: 'null'
        method:
          description: 'How judgement and records are combined. `auto` is the method whose advice has cost least in trials:
            today `model_average`, or `dirichlet_process` if `support`, `base` or `concentration` is given.'
          type: string
          enum:
          - auto
          - parametric
          - model_average
          - dirichlet_process
          default: auto
        panel_error:
          description: The typical relative error of the experts' ages. All doubt about their answers scales with it, so a
            small one keeps a trusted answer as it was stated.
          type: number
          default: 0.3
      required:
      - costs
      additionalProperties: false
    PlottingPositions:
      description: The points for probability paper. They are thinned to 1,000.
      type: object
      properties:
        ages:
          description: The ages of failure.
          type: array
          items:
            type: number
        probabilities:
          description: The median rank of each or, with late entry or inspections, the empirical share failed.
          type: array
          items:
            type: number
      required:
      - ages
      - probabilities
    Population:
      description: Parts that really are a blend, such as a weak batch among sound ones.
      type: object
      properties:
        kind:
          description: Which kind of object this is.
          type: string
          enum:
          - population
        components:
          description: The lifetime of each sort of part.
          type: array
          items:
            $ref: '#/components/schemas/Lifetime'
        weights:
          description: How common each sort is, on any scale.
          type: array
          items:
            type: number
      required:
      - kind
      - components
      - weights
      additionalProperties: false
    Problem:
      description: An error, as RFC 9457 has it.
      type: object
      properties:
        type:
          description: 'Always about:blank: the status says what sort of problem it is.'
          type: string
        title:
          description: The name of the status.
          type: string
        status:
          description: The HTTP status.
          type: integer
        detail:
          description: What went wrong, and what to do.
          type: string
        errors:
          description: In a 422, the fields at fault.
          type: array
          items:
            $ref: '#/components/schemas/FieldError'
      required:
      - type
      - title
      - status
      - detail
    QuantilesExpert:
      description: 'The ages by which given shares of the parts have failed: two or more, or one with a `shape`, as a B10
        life.'
      type: object
      properties:
        name:
          description: How results and warnings refer to this expert.
          type:
          - string
          - 'null'
        weight:
          description: How much this expert counts, on any scale. 0 leaves them out.
          type: number
          default: 1
        kind:
          description: Which kind of object this is.
          type: string
          enum:
          - quantiles
        probabilities:
          description: The shares that have failed, such as 0.1 for a B10 life.
          type: array
          items:
            type: number
        ages:
          description: The age for each share.
          type: array
          items:
            type: number
        shape:
          description: The Weibull shape, with one point only.
          type:
          - number
          - 'null'
      required:
      - kind
      - probabilities
      - ages
      additionalProperties: false
    Recommendation:
      description: The interval that costs least in the long run.
      type: object
      properties:
        warnings:
          description: Whatever was assumed, clamped or skipped.
          type: array
          items:
            $ref: '#/components/schemas/Warning'
        limited_by:
          description: 'With limits: the one that changed the advice, or null if none did.'
          anyOf:
          - type: string
            enum:
            - failure_probability
            - failure_rate
            - availability
          - type: 'null'
        unlimited:
          description: 'With limits: the advice without them.'
          $ref: '#/components/schemas/Optimum'
        policy:
          description: The policy that was costed.
          type: string
          enum:
          - age
          - block
          - minimal_repair
        decision:
          description: Whether replacing before failure pays.
          type: string
          enum:
          - replace
          - run_to_failure
        interval:
          description: The best interval; null when running to failure.
          type:
          - number
          - 'null'
        cost_rate:
          description: The cost per unit of time of following the decision.
          type:
          - number
          - 'null'
        run_to_failure_cost_rate:
          description: The cost per unit of time with no planned replacement.
          type:
          - number
          - 'null'
        saving:
          description: The fraction of that cost which the decision saves; null where that cost is. Limits may make it negative.
          type:
          - number
          - 'null'
        near_optimal:
          description: The intervals around the best that cost at most 5% more. Its end is null if every longer one does.
            Null when running to failure.
          type:
          - array
          - 'null'
          items:
            type:
            - number
            - 'null'
          minItems: 2
          maxItems: 2
        curve:
          description: The cost of other intervals.
          $ref: '#/components/schemas/CostCurve'
        due_in:
          description: 'With `current_age`: the time until replacement. 0 when overdue, and null when running to failure.'
          type:
          - number
          - 'null'
        failure_probability:
          description: 'With `current_age`: the chance of failing before then.'
          type:
          - number
          - 'null'
        current:
          description: With `current_interval`.
          $ref: '#/components/schemas/CurrentPractice'
        uncertainty:
          description: With `uncertainty`.
          $ref: '#/components/schemas/Doubt'
        availability:
          description: 'With `downtime`: the share of the time in service under the decision.'
          type: number
        objective:
          description: 'With `downtime`: what the interval was chosen for.'
          type: string
          enum:
          - cost
          - availability
      required:
      - warnings
      - policy
      - decision
      - interval
      - cost_rate
      - run_to_failure_cost_rate
      - saving
      - near_optimal
      - curve
    RecordGroup:
      description: The lives of one component.
      type: object
      properties:
        name:
          description: The component, as the file spells it.
          type: string
        records:
          description: Its lives, as /v1/plan takes them.
          $ref: '#/components/schemas/Records'
      required:
      - name
      - records
    Records:
      description: Columns of equal length, with a row for each life or group of equal lives.
      type: object
      properties:
        age:
          description: The age at failure, at preventive removal, or today for a part that is still running.
          type: array
          items:
            type: number
        failed:
          description: Whether the life ended in a failure.
          type: array
          items:
            anyOf:
            - type: boolean
            - type: integer
              minimum: 0
              maximum: 1
        count:
          description: How many units the row stands for. 1 if left out.
          type:
          - array
          - 'null'
          items:
            type: integer
        entry_age:
          description: The age at which observation began. 0 if left out.
          type:
          - array
          - 'null'
          items:
            type: number
        cause:
          description: The cause of the failure, and null in a row with none.
          type:
          - array
          - 'null'
          items:
            type:
            - string
            - 'null'
        last_ok_age:
          description: For a failure found at an inspection, the age at which the part was last seen working. Otherwise null.
          type:
          - array
          - 'null'
          items:
            type:
            - number
            - 'null'
        resolution:
          description: The step to which the ages were rounded, such as 1 for whole days, or 0 if they are exact. If left
            out, it is inferred where failures are tied on a common step.
          type:
          - number
          - 'null'
      required:
      - age
      - failed
      additionalProperties: false
    Remaining:
      description: The life left to a survivor. Its times count from now.
      type: object
      properties:
        kind:
          description: Which kind of object this is.
          type: string
          enum:
          - remaining
        lifetime:
          description: The life of a new part.
          $ref: '#/components/schemas/Lifetime'
        age:
          description: The age that this part has reached.
          type: number
      required:
      - kind
      - lifetime
      - age
      additionalProperties: false
    RowCounts:
      description: What became of every row.
      type: object
      properties:
        total:
          description: The sum of the others.
          type: integer
        header:
          description: Rows that name the columns.
          type: integer
        empty:
          description: Rows with nothing in them.
          type: integer
        used:
          description: Rows that went into the records.
          type: integer
        skipped:
          description: Rows that are listed in `skipped`.
          type: integer
      required:
      - total
      - header
      - empty
      - used
      - skipped
    ScoredCause:
      description: One cause's experts, and their pool.
      type: object
      properties:
        posterior:
          description: The probabilities after the records, laid out as `probabilities` is. For `means`, one for each expert's
            mean. Null for `startup` and `fixed`.
          anyOf:
          - anyOf:
            - type: array
              items:
                type: number
            - type: array
              items:
                type: array
                items:
                  type: number
          - type: 'null'
        posterior_mean:
          description: The mean of `lifetime`; null if it has none.
          type:
          - number
          - 'null'
        lifetime:
          description: The predictive life of a part that could fail in this way only.
          $ref: '#/components/schemas/Lifetime'
        name:
          description: The cause's name.
          type: string
        location:
          description: The failure-free period used. Null for `startup` and `fixed`.
          type:
          - number
          - 'null'
        experts:
          description: One for each expert, in the request's order.
          type: array
          items:
            $ref: '#/components/schemas/ScoredExpert'
      required:
      - posterior
      - posterior_mean
      - lifetime
      - name
      - location
      - experts
    ScoredExpert:
      description: How well one expert foresaw the records, and what they should now believe.
      type: object
      properties:
        posterior:
          description: The probabilities after the records, laid out as `probabilities` is. For `means`, one for each expert's
            mean. Null for `startup` and `fixed`.
          anyOf:
          - anyOf:
            - type: array
              items:
                type: number
            - type: array
              items:
                type: array
                items:
                  type: number
          - type: 'null'
        posterior_mean:
          description: The mean of `lifetime`; null if it has none.
          type:
          - number
          - 'null'
        lifetime:
          description: The predictive life of a part that could fail in this way only.
          $ref: '#/components/schemas/Lifetime'
        name:
          description: The expert's name, or their place in the list.
          type: string
        weight:
          description: The weight given times the score, as a share of the panel's.
          type: number
        log_score:
          description: 'The natural logarithm of the likelihood of the records under this expert''s prior: 0 where no record
            was used, and null where the records cannot occur.'
          type:
          - number
          - 'null'
      required:
      - posterior
      - posterior_mean
      - lifetime
      - name
      - weight
      - log_score
    Scoring:
      description: Each cause after the records, and the life of a part that is open to them all.
      type: object
      properties:
        warnings:
          description: Whatever was assumed, clamped or skipped.
          type: array
          items:
            $ref: '#/components/schemas/Warning'
        causes:
          description: One for each cause, in the request's order.
          type: array
          items:
            $ref: '#/components/schemas/ScoredCause'
        lifetime:
          description: The `competing_risks` of the causes.
          $ref: '#/components/schemas/Lifetime'
      required:
      - warnings
      - causes
      - lifetime
    ScoringRequest:
      description: Independent causes of failure, and the records to score their experts by.
      type: object
      properties:
        causes:
          description: The ways in which the part fails.
          type: array
          items:
            $ref: '#/components/schemas/CauseToScore'
        records:
          description: With several causes, each failure needs its `cause`.
          anyOf:
          - $ref: '#/components/schemas/Records'
          - type: 'null'
      required:
      - causes
      additionalProperties: false
    ShownRow:
      description: A row of a file.
      type: object
      properties:
        row:
          description: Its number, from 1.
          type: integer
        cells:
          description: Its cells, cut short if they are long or many.
          type: array
          items:
            type: string
      required:
      - row
      - cells
    Shutdown:
      description: A planned stop of the plant, with a `time` or a `date`.
      type: object
      properties:
        name:
          description: What the result calls it.
          type: string
        time:
          description: The calendar time from today, in the unit of the ages. 0 is now.
          type:
          - number
          - 'null'
        date:
          description: Its day, such as 2024-07-19. This needs `as_of` and `unit`.
          type:
          - string
          - 'null'
        setup_cost:
          description: What it costs to hold the stop, which is saved if no job goes into it.
          type: number
          default: 0
        hours:
          description: The most hours of work. Every type then needs its `hours`.
          type:
          - number
          - 'null'
        budget:
          description: The most that its jobs' prices may come to, without the set-up cost.
          type:
          - number
          - 'null'
      required:
      - name
      additionalProperties: false
    ShutdownPlan:
      description: Which replacements to make in which stop.
      type: object
      properties:
        warnings:
          description: Whatever was assumed, clamped or skipped.
          type: array
          items:
            $ref: '#/components/schemas/Warning'
        as_of:
          description: The day that was taken as today, if the request gave one.
          type: string
        unit:
          description: The unit of the times, if the request gave one.
          type: string
        errors:
          description: Why some types or assets could not be planned. The rest are answered.
          type: array
          items:
            $ref: '#/components/schemas/FieldError'
        saving:
          description: The expected saving after set-up costs, beside replacing each part on its own day.
          type: number
        gap:
          description: How much more the best plan could save at most, in the same currency. 0 if this one is the best.
          type: number
        shutdowns:
          description: Each stop, in the request's order.
          type: array
          items:
            $ref: '#/components/schemas/ShutdownWork'
        assets:
          description: Each asset's stop.
          $ref: '#/components/schemas/AssetShutdowns'
        types:
          description: The plan for each type, as /v1/fleet/plan gives it.
          type: array
          items:
            $ref: '#/components/schemas/FleetTypePlan'
      required:
      - warnings
      - errors
      - saving
      - gap
      - shutdowns
      - assets
      - types
    ShutdownWork:
      description: The work in one stop.
      type: object
      properties:
        name:
          description: The stop's name.
          type: string
        time:
          description: The calendar time until it.
          type: number
        date:
          description: 'With `as_of`: its day.'
          type: string
        held:
          description: Whether any job goes into it. If not, it is not worth holding for these parts.
          type: boolean
        jobs:
          description: How many replacements.
          type: integer
        hours:
          description: Their hours of work; null if some type has none.
          type:
          - number
          - 'null'
        cost:
          description: Their prices, without the set-up cost.
          type: number
        saving:
          description: Their savings, less the set-up cost. These add up to the plan's.
          type: number
      required:
      - name
      - time
      - held
      - jobs
      - hours
      - cost
      - saving
    ShutdownsRequest:
      description: A fleet, whose types have a `shutdown_cost` and perhaps `hours`, and the stops to come.
      type: object
      properties:
        types:
          description: The types. One at fault does not fail the rest.
          type:
          - array
          - 'null'
          items:
            $ref: '#/components/schemas/FleetType'
        assets:
          description: The parts in service.
          $ref: '#/components/schemas/FleetAssets'
        defaults:
          description: Fields for the types that lack them.
          anyOf:
          - $ref: '#/components/schemas/FleetDefaults'
          - type: 'null'
        policy:
          description: The policy, as in /v1/cost/optimize.
          type: string
          enum:
          - age
          - block
          - minimal_repair
          default: age
        discount_rate:
          description: The continuous discount rate, per unit of the ages' time.
          type: number
          default: 0
        horizon:
          description: How far from today to forecast, in calendar time. If left out, there is no forecast.
          type:
          - number
          - 'null'
        period:
          description: The length of the forecast's periods, and the time that `risk` covers.
          type:
          - number
          - 'null'
        as_of:
          description: Today's date, such as 2024-07-19, and perhaps the time. With it the plan has dates.
          type:
          - string
          - 'null'
        unit:
          description: The unit of the ages. With `as_of` it is one of seconds, minutes, hours, days, weeks, months, years.
          type:
          - string
          - 'null'
        add_assets_to_records:
          description: Count each asset as a part that is still running at its age, unless the records have it already.
          type: boolean
          default: false
        learn_experts:
          description: Take experts of one `name` as one person across the types. Their biases and scatter are learned from
            the types that have records, and correct their answers on the others.
          type: boolean
          default: false
        uncertainty:
          description: Ask for the range of what will happen in each period.
          anyOf:
          - $ref: '#/components/schemas/Uncertainty'
          - type: 'null'
        spares:
          description: Ask what to stock of each type.
          anyOf:
          - $ref: '#/components/schemas/Spares'
          - type: 'null'
        shutdowns:
          description: The stops, at most 200.
          type: array
          items:
            $ref: '#/components/schemas/Shutdown'
      required:
      - assets
      - shutdowns
      additionalProperties: false
    SkippedRow:
      description: A row that is in no record.
      type: object
      properties:
        row:
          description: Its number in the file, from 1.
          type: integer
        reason:
          description: Why it was left out.
          type: string
        source:
          description: Its file or sheet, where there are several.
          type: string
      required:
      - row
      - reason
    Spares:
      description: What to stock for. Both times are calendar time.
      type: object
      properties:
        horizon:
          description: How far from today the stock must last, with no resupply.
          type: number
        lead_time:
          description: The time from order to delivery, for `base_stock`. A type may have its own.
          type:
          - number
          - 'null'
        service_level:
          description: The chance with which demand must be met.
          type: number
          default: 0.95
      required:
      - horizon
      additionalProperties: false
    Startup:
      description: A chance of failing at each startup, and none between. Give either `at` or `every`.
      type: object
      properties:
        kind:
          description: Which kind of object this is.
          type: string
          enum:
          - startup
        probability:
          description: The chance of failing at one startup.
          type: number
        at:
          description: The ages of the startups.
          type:
          - array
          - 'null'
          items:
            type: number
        every:
          description: The time between startups. The first is at this age.
          type:
          - number
          - 'null'
      required:
      - kind
      - probability
      additionalProperties: false
    StartupCause:
      description: A chance of failing at each startup, the mean of the experts' estimates. Records do not change it.
      type: object
      properties:
        name:
          description: The name by which the records' `cause` column refers to this cause.
          type: string
        kind:
          description: Which kind of object this is.
          type: string
          enum:
          - startup
        at:
          description: The ages at which the part is started. Give this or `every`.
          type:
          - array
          - 'null'
          items:
            type: number
        every:
          description: The time between startups, the first being at this age.
          type:
          - number
          - 'null'
        experts:
          description: The answers.
          type: array
          items:
            $ref: '#/components/schemas/StartupOpinion'
      required:
      - name
      - kind
      - experts
      additionalProperties: false
    StartupOpinion:
      description: One estimate of the chance that a startup fails.
      type: object
      properties:
        name:
          description: How results and warnings refer to this expert.
          type:
          - string
          - 'null'
        weight:
          description: How much this expert counts before the records, on any scale. 0 leaves them out.
          type: number
          default: 1
        probability:
          description: The chance of failing at one startup.
          type: number
      required:
      - probability
      additionalProperties: false
    TableReading:
      description: How one of several files or sheets was read.
      type: object
      properties:
        name:
          description: The file, the sheet, or both.
          type: string
        columns:
          description: For each role, the header of the column that was read for it.
          type: object
          additionalProperties:
            type: string
        headers:
          description: All its columns.
          type: array
          items:
            type: string
        rows:
          description: What became of its rows.
          $ref: '#/components/schemas/RowCounts'
      required:
      - name
      - columns
      - headers
      - rows
    Term:
      description: A word of the descriptions.
      type: object
      properties:
        word:
          description: The word, in small letters and without accents.
          type: string
        count:
          description: How many rows hold it.
          type: integer
      required:
      - word
      - count
    ThreePointAnswer:
      description: A low, a most likely and a high life.
      type: object
      properties:
        name:
          description: How results and warnings refer to this expert.
          type:
          - string
          - 'null'
        weight:
          description: How much this expert counts, on any scale. 0 leaves them out.
          type: number
          default: 1
        kind:
          description: Which kind of object this is.
          type: string
          enum:
          - three_point
          default: three_point
        low:
          description: The age by which a share `low_probability` will have failed.
          type: number
        mode:
          description: The most likely age at failure.
          type: number
        high:
          description: The age by which a share `high_probability` will have failed.
          type: number
        low_probability:
          description: The chance of failing before `low`.
          type: number
          default: 0.2
        high_probability:
          description: The chance of failing before `high`.
          type: number
          default: 0.8
      required:
      - low
      - mode
      - high
      additionalProperties: false
    ThreePointExpert:
      description: A low, a most likely and a high life.
      type: object
      properties:
        name:
          description: How results and warnings refer to this expert.
          type:
          - string
          - 'null'
        weight:
          description: How much this expert counts, on any scale. 0 leaves them out.
          type: number
          default: 1
        kind:
          description: Which kind of object this is.
          type: string
          enum:
          - three_point
        low:
          description: The age by which a share `low_probability` will have failed.
          type: number
        mode:
          description: The most likely age at failure.
          type: number
        high:
          description: The age by which a share `high_probability` will have failed.
          type: number
        low_probability:
          description: The chance of failing before `low`.
          type: number
          default: 0.2
        high_probability:
          description: The chance of failing before `high`.
          type: number
          default: 0.8
      required:
      - kind
      - low
      - mode
      - high
      additionalProperties: false
    TrackRecord:
      description: How one expert's answers compare with the truth.
      type: object
      properties:
        name:
          description: The expert's name.
          type: string
        types:
          description: The names of the types on which their answer counts, in order of name.
          type: array
          items:
            type: string
        bias:
          description: Their median life over the true one. At 2, they say twice as long as parts last.
          $ref: '#/components/schemas/Estimate'
        error:
          description: 'Their own scatter about that bias: a standard deviation of log age, so 0.2 is about 20%.'
          type: number
        total_error:
          description: 'The same with the error that the panel shares on a type: how far one answer typically errs.'
          type: number
      required:
      - name
      - types
      - bias
      - error
      - total_error
    TypeFamily:
      description: Types that learned from each other.
      type: object
      properties:
        name:
          description: The family's name.
          type: string
        types:
          description: The names of its types, in order of name.
          type: array
          items:
            type: string
        lifetime:
          description: The lifetime of a new member, of which nothing else is known.
          $ref: '#/components/schemas/Lifetime'
      required:
      - name
      - types
      - lifetime
    Uncertainty:
      description: How to sample the doubt about the true lifetime. An empty object takes the defaults.
      type: object
      properties:
        draws:
          description: How many true lifetimes to draw.
          type: integer
          default: 2000
        level:
          description: The share of the draws that each range holds.
          type: number
          default: 0.9
        seed:
          description: The same seed gives the same draws.
          type: integer
          default: 0
      additionalProperties: false
    Warning:
      description: Something that was assumed, clamped or skipped.
      type: object
      properties:
        code:
          description: What kind of warning this is, for programs.
          type: string
        detail:
          description: What happened and what to do about it, for people.
          type: string
      required:
      - code
      - detail
    Weibull:
      description: Reliability exp(−((t − location)/scale)^shape).
      type: object
      properties:
        kind:
          description: Which kind of object this is.
          type: string
          enum:
          - weibull
        shape:
          description: Above 1 the part wears out; below 1 it mostly fails young.
          type: number
        scale:
          description: The time after `location` by which 63% have failed.
          type: number
        location:
          description: The failure-free period.
          type: number
          default: 0
      required:
      - kind
      - shape
      - scale
      additionalProperties: false
    WeibullMixture:
      description: 'A `mixture` of Weibulls, as columns: one of them is the true one, and it is not known which.'
      type: object
      properties:
        averaging:
          description: '`lifetimes` costs a policy on the pooled curve, as if each new part were a fresh draw. `costs` costs
            it on each member and averages, as one member holds for all the parts. Only the outermost lifetime''s counts.'
          type: string
          enum:
          - lifetimes
          - costs
          default: lifetimes
        kind:
          description: Which kind of object this is.
          type: string
          enum:
          - weibull_mixture
        shapes:
          description: The shape of each Weibull.
          type: array
          items:
            type: number
        scales:
          description: 'The scale of each: the time after `location` by which 63% have failed.'
          type: array
          items:
            type: number
        weights:
          description: How likely each is, on any scale. Equal if left out.
          type:
          - array
          - 'null'
          items:
            type: number
        location:
          description: The failure-free period, which they share.
          type: number
          default: 0
      required:
      - kind
      - shapes
      - scales
      additionalProperties: false
    WeighedExpert:
      description: One expert's part in the plan.
      type: object
      properties:
        name:
          description: The expert's name, or their place in the list.
          type: string
        weight:
          description: The expert's share, which sums to 1 over the panel. Except under `dirichlet_process`, it has been moved
            towards those who foresaw the records.
          type: number
        lifetime:
          description: The lifetime fitted to the expert's answer.
          $ref: '#/components/schemas/Lifetime'
      required:
      - name
      - weight
      - lifetime
    WordRead:
      description: A word of the state or event column.
      type: object
      properties:
        word:
          description: The word.
          type: string
        kind:
          description: 'What it was taken to mean: the KIND of a `KIND_words` option, such as `failure`.'
          type: string
        rows:
          description: How many rows hold it.
          type: integer
      required:
      - word
      - kind
      - rows
  securitySchemes:
    ApiKey:
      type: http
      scheme: bearer
      description: One of the service's `WEARCAST_API_KEYS`. A service that has none needs none.
  responses:
    Accepted:
      description: The work goes on. Ask `Location` for its result.
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/Job'
      headers:
        Location:
          description: The job.
          schema:
            type: string
        Retry-After:
          description: Seconds to wait before asking.
          schema:
            type: string
        X-Request-Id:
          $ref: '#/components/headers/X-Request-Id'
    AddressTooLong:
      description: The address, with its query, is too long. Options can go in a form instead.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
      headers:
        X-Request-Id:
          $ref: '#/components/headers/X-Request-Id'
    Cancelled:
      description: The job was cancelled while the request waited for it.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
      headers:
        X-Request-Id:
          $ref: '#/components/headers/X-Request-Id'
    Fault:
      description: The request met a fault in the service.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
      headers:
        X-Request-Id:
          $ref: '#/components/headers/X-Request-Id'
    HeadersTooLarge:
      description: The headers are too many or too long.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
      headers:
        X-Request-Id:
          $ref: '#/components/headers/X-Request-Id'
    Invalid:
      description: The request has no answer, or is over a limit. `errors` says where, and what would do.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
      headers:
        X-Request-Id:
          $ref: '#/components/headers/X-Request-Id'
    Malformed:
      description: The body is not valid JSON, or not a valid multipart form.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
      headers:
        X-Request-Id:
          $ref: '#/components/headers/X-Request-Id'
    NotFound:
      description: There is no such job for this key, or it has expired.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
      headers:
        X-Request-Id:
          $ref: '#/components/headers/X-Request-Id'
    Overrun:
      description: The job ran past its time limit.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
      headers:
        X-Request-Id:
          $ref: '#/components/headers/X-Request-Id'
    TooLarge:
      description: The body is over the size limit, or the work ran out of memory.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
      headers:
        X-Request-Id:
          $ref: '#/components/headers/X-Request-Id'
    TooManyRequests:
      description: The key is over its rate. Try again after `Retry-After`.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
      headers:
        Retry-After:
          description: Seconds to wait before trying again.
          schema:
            type: string
        X-Request-Id:
          $ref: '#/components/headers/X-Request-Id'
    Unauthorized:
      description: The API key is missing or wrong.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
      headers:
        WWW-Authenticate:
          description: The `Bearer` challenge.
          schema:
            type: string
        X-Request-Id:
          $ref: '#/components/headers/X-Request-Id'
    Unavailable:
      description: The queue or the workers cannot take the work now. Try again after `Retry-After`.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
      headers:
        Retry-After:
          description: Seconds to wait before trying again.
          schema:
            type: string
        X-Request-Id:
          $ref: '#/components/headers/X-Request-Id'
    WrongMediaType:
      description: The body is not of a media type that the route takes.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
      headers:
        X-Request-Id:
          $ref: '#/components/headers/X-Request-Id'
  parameters:
    Cache-Control:
      name: Cache-Control
      in: header
      description: '`no-cache` computes the result again.'
      schema:
        type: string
    Prefer:
      name: Prefer
      in: header
      description: '`wait=N` waits up to N seconds for the result (10 by default). `respond-async` answers 202 at once.'
      schema:
        type: string
    X-Request-Id:
      name: X-Request-Id
      in: header
      description: Names the request in the service's logs. One is made up if this is missing or unfit for a log.
      schema:
        type: string
  headers:
    X-Request-Id:
      description: Names the request in the service's logs.
      schema:
        type: string

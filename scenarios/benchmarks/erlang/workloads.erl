%% The message workloads of ../message-workloads.ts, in Erlang. Prints the figures of one run as JSON.
%%   erl +S 1 -noshell -run workloads main WORKLOAD SIZE
-module(workloads).
-export([main/1]).

-define(BATCH, 1000).
-define(AGENTS, 100).

main([Workload, SizeText]) ->
    Size = list_to_integer(SizeText),
    run(Workload, Size div 4),
    {Microseconds, _} = timer:tc(fun() -> run(Workload, Size) end),
    io:format("{\"seconds\": ~f, \"megabytes\": ~f}~n", [Microseconds / 1.0e6, peak_megabytes()]),
    halt().

run("ping-pong", Size) ->
    Ponger = spawn_link(fun pong/0),
    run_to_end(fun() -> ping(Ponger, 0, Size) end),
    stop([Ponger]);
run("one-way", Size) ->
    Consumer = spawn_link(fun() -> consume(1) end),
    run_to_end(fun() -> produce(Consumer, 0, Size) end),
    stop([Consumer]);
run("ring", Size) ->
    Main = self(),
    Members = [spawn_link(fun() -> receive {next, Next} -> pass(Next, Size, Main) end end) || _ <- ranks()],
    [First | Others] = Members,
    [Member ! {next, Next} || {Member, Next} <- lists:zip(Members, Others ++ [First])],
    First ! {inform, Main, content(1)},
    receive done -> stop(Members) end;
run("spawn", Size) ->
    run_to_end(fun() -> spawn_greeters(0, Size), collect(Size) end);
run("mesh", Size) ->
    Main = self(),
    Peers = [spawn_link(fun() -> join(Rank, Size div ?AGENTS, Main) end) || Rank <- ranks()],
    [Peer ! {peers, list_to_tuple(Peers)} || Peer <- Peers],
    [receive done -> ok end || _ <- Peers],
    stop(Peers).

content(Step) -> #{step => Step, note => <<"hello">>}.

ranks() -> lists:seq(0, ?AGENTS - 1).

run_to_end(Body) ->
    {_, Monitor} = spawn_monitor(Body),
    receive {'DOWN', Monitor, _, _, Reason} -> normal = Reason end.

stop(Processes) -> [begin unlink(Process), exit(Process, kill) end || Process <- Processes].

ping(_, Size, Size) -> ok;
ping(Ponger, Step, Size) ->
    Ponger ! {request, self(), content(Step)},
    receive {inform, _, _} -> ping(Ponger, Step + 1, Size) end.

pong() ->
    receive {request, Sender, #{step := Step}} -> Sender ! {inform, self(), content(Step)} end,
    pong().

produce(_, Size, Size) -> ok;
produce(Consumer, Step, Size) ->
    Consumer ! {inform, self(), content(Step)},
    case (Step + 1) rem ?BATCH of
        0 -> receive {confirm, _, _} -> ok end;
        _ -> ok
    end,
    produce(Consumer, Step + 1, Size).

consume(Count) ->
    receive
        {inform, Sender, _} when Count rem ?BATCH =:= 0 -> Sender ! {confirm, self(), content(Count)};
        {inform, _, _} -> ok
    end,
    consume(Count + 1).

pass(Next, Hops, Main) ->
    receive
        {inform, _, #{step := Step}} when Step >= Hops -> Main ! done;
        {inform, _, #{step := Step}} -> Next ! {inform, self(), content(Step + 1)}
    end,
    pass(Next, Hops, Main).

spawn_greeters(Size, Size) -> ok;
spawn_greeters(Step, Size) ->
    Collector = self(),
    spawn(fun() -> Collector ! {inform, self(), content(Step)} end),
    spawn_greeters(Step + 1, Size).

collect(0) -> ok;
collect(Left) -> receive {inform, _, _} -> collect(Left - 1) end.

join(Rank, Requests, Main) ->
    receive {peers, Peers} -> ask(Rank, Peers, 0, Requests) end,
    Main ! done,
    pong().

ask(_, _, Requests, Requests) -> ok;
ask(Rank, Peers, Step, Requests) ->
    Peer = element(1 + (Rank + 1 + Step rem (?AGENTS - 1)) rem ?AGENTS, Peers),
    Peer ! {request, self(), content(Step)},
    await_answer(),
    ask(Rank, Peers, Step + 1, Requests).

await_answer() ->
    receive
        {inform, _, _} -> ok;
        {request, Sender, #{step := Step}} ->
            Sender ! {inform, self(), content(Step)},
            await_answer()
    end.

%% Only Linux tells.
peak_megabytes() ->
    case re:run(os:cmd("grep VmHWM /proc/" ++ os:getpid() ++ "/status"), "(\\d+) kB", [{capture, [1], list}]) of
        {match, [Kilobytes]} -> list_to_integer(Kilobytes) / 1024;
        nomatch -> 0.0
    end.

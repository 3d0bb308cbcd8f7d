from tests.api.support import SentFile, ok, table, withdraw


def test_a_file_is_previewed_imported_and_withdrawn(server):
    sent = SentFile(server, table("Котлован;Дата;Ударов;Глубина, м", "K-1;25.05.2026;2;0,4"), "foreman")
    assert sent.preview()["counts"]["new"] == 1
    upload = sent.take_in()
    assert server.entries()[-1]["file_row"] == 2
    assert ok(withdraw(server, upload))["withdrawn_by"] == "Supervisor"
    assert server.entries()[-1]["void"]

package dev.homefree.trials.application;

import dev.homefree.trials.Load;
import java.io.IOException;
import java.util.List;
import org.apache.lucene.analysis.standard.StandardAnalyzer;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.StringField;
import org.apache.lucene.document.TextField;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.SearcherManager;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.store.ByteBuffersDirectory;

/** Lucene in memory. Clients search, and one time in twenty index a document again, unchanged. */
public final class Search implements Load {
  private static final int DOCUMENTS = 20_000;
  private static final int COLOURS = 50;
  private static final int SIZES = 16;

  private final IndexWriter writer =
      new IndexWriter(new ByteBuffersDirectory(), new IndexWriterConfig(new StandardAnalyzer()));
  private final SearcherManager searchers;

  public Search() throws IOException {
    for (int id = 0; id < DOCUMENTS; id++) {
      index(id);
    }
    searchers = new SearcherManager(writer, null);
  }

  private void index(int id) throws IOException {
    String text = "colour" + id % COLOURS + " size" + id / COLOURS % SIZES;
    writer.updateDocument(
        new Term("id", "" + id),
        List.of(
            new StringField("id", "" + id, Field.Store.NO),
            new TextField("text", text, Field.Store.NO)));
  }

  @Override
  public long run(int thread, int turn) throws IOException {
    if (turn % 20 == 0) {
      index(Math.floorMod(turn * 31 + thread, DOCUMENTS));
    } else if (turn % 2000 == 1) {
      searchers.maybeRefresh();
    }
    Query both =
        new BooleanQuery.Builder()
            .add(
                new TermQuery(new Term("text", "colour" + turn % COLOURS)),
                BooleanClause.Occur.MUST)
            .add(
                new TermQuery(new Term("text", "size" + (turn + thread) % SIZES)),
                BooleanClause.Occur.MUST)
            .build();
    IndexSearcher searcher = searchers.acquire();
    try {
      int found = searcher.count(both);
      return Load.expect(found, DOCUMENTS / COLOURS / SIZES) * found;
    } finally {
      searchers.release(searcher);
    }
  }
}

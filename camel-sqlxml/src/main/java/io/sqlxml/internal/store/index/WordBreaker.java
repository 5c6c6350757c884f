package io.sqlxml.internal.store.index;

import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.lucene.analysis.standard.StandardTokenizer;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.tartarus.snowball.ext.EnglishStemmer;

/**
 * Splits text into words and finds their English stems, for full-text search. Its output is stored in indexes, so
 * changing it changes the stored format. This is the only class that uses Lucene. Not thread-safe.
 */
final class WordBreaker {
    /**
     * Irregular verbs and plurals. Each group is a base word followed by the forms that the stemmer does not recognise.
     */
    private static final String IRREGULAR = """
            arise arose arisen,awake awoke awoken,be am is are was were been,bear bore borne born,beat beaten,become became
            begin began begun,bend bent,bind bound,bite bit bitten,bleed bled,blow blew blown,break broke broken,breed bred
            bring brought,build built,burn burnt,buy bought,catch caught,choose chose chosen,cling clung,come came,creep crept
            deal dealt,dig dug,do does did done,draw drew drawn,dream dreamt,drink drank drunk,drive drove driven,eat ate eaten
            fall fell fallen,feed fed,feel felt,fight fought,find found,flee fled,fly flew flown,forbid forbade forbidden
            forget forgot forgotten,forgive forgave forgiven,freeze froze frozen,get got gotten,give gave given,go goes went gone
            grow grew grown,hang hung,have has had,hear heard,hide hid hidden,hold held,keep kept,kneel knelt,know knew known
            lay laid,lead led,leap leapt,learn learnt,leave left,lend lent,lie lay lain,light lit,lose lost,make made,mean meant
            meet met,pay paid,ride rode ridden,ring rang rung,rise rose risen,run ran,say said,see saw seen,seek sought,sell sold
            send sent,shake shook shaken,shine shone,shoot shot,show shown,shrink shrank shrunk,sing sang sung,sink sank sunk
            sit sat,sleep slept,slide slid,speak spoke spoken,speed sped,spend spent,spin spun,spring sprang sprung,stand stood
            steal stole stolen,stick stuck,sting stung,strike struck,swear swore sworn,sweep swept,swim swam swum,swing swung
            take took taken,teach taught,tear tore torn,tell told,think thought,throw threw thrown,understand understood
            wake woke woken,wear wore worn,weave wove woven,weep wept,win won,withdraw withdrew withdrawn,write wrote written
            analysis analyses,bus buses,calf calves,child children,crisis crises,criterion criteria,elf elves,foot feet
            goose geese,half halves,hero heroes,index indices,knife knives,leaf leaves,life lives,loaf loaves,louse lice,man men
            matrix matrices,mouse mice,ox oxen,person people,phenomenon phenomena,potato potatoes,scarf scarves,shelf shelves
            thief thieves,tomato tomatoes,tooth teeth,wife wives,wolf wolves,woman women""";

    private static final Map<String, String> BASES = bases();

    private final StandardTokenizer tokenizer = new StandardTokenizer();
    private final CharTermAttribute token = tokenizer.addAttribute(CharTermAttribute.class);
    private final EnglishStemmer stemmer = new EnglishStemmer();

    private static Map<String, String> bases() {
        Map<String, String> bases = new HashMap<>();
        for (String group : IRREGULAR.split("[,\n]", -1)) {
            List<String> forms = List.of(group.split(" ", -1));
            forms.stream().skip(1).forEach(form -> bases.put(form, forms.get(0)));
        }
        return Map.copyOf(bases);
    }

    /** Passes on the words of the text, in lower case. */
    void forEachWord(String text, Consumer<String> action) {
        try (tokenizer) {
            tokenizer.setReader(new StringReader(
                    Normalizer.normalize(text, Normalizer.Form.NFC).replace('\u2019', '\'')));
            tokenizer.reset();
            while (tokenizer.incrementToken()) {
                StringBuilder word = new StringBuilder();
                token.codePoints().forEach(c -> word.appendCodePoint(Character.toLowerCase(Character.toUpperCase(c))));
                action.accept(word.toString());
            }
            tokenizer.end();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /**
     * Returns the stems of a word. Two words are forms of each other if they share a stem. An irregular form has two:
     * "saw" has its own stem and that of "see".
     */
    List<String> stems(String word) {
        String base = BASES.get(word);
        return base == null ? List.of(stem(word)) : List.of(stem(word), stem(base));
    }

    private String stem(String word) {
        stemmer.setCurrent(word);
        stemmer.stem();
        return stemmer.getCurrent();
    }
}

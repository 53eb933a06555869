# The words of the site itself, in Arabic. They are model-translated, so read them through.
skip: انتقل إلى المحتوى
menu: الموقع
languages: اللغات
feed: خلاصة RSS
minutes: دقيقة للقراءة
posts: المقالات
all-posts: كل المقالات
untitled: بلا عنوان
read: اقرأ
tagged: الوسم
pages: الصفحات
newer: الأحدث
older: الأقدم
contents: المحتويات
related: مقالات ذات صلة
more-posts: مقالات أخرى
archive: الأرشيف
tags: الوسوم
categories: التصنيفات
comments: التعليقات
in-reply-to: ردًا على
about: نبذة
pinned: مثبّتة
updated: آخر تحديث
backlinks: مقالات تشير إلى هنا
breadcrumbs: أنت هنا
copy: نسخ
copied: تم النسخ
not-found: الصفحة غير موجودة
not-found-text: لا يوجد شيء في هذا العنوان.
search: بحث
results: "عدد المقالات: {count}"
one-result: مقالة واحدة
no-results: لا توجد مقالة تحتوي على «{query}».
more-results: نتائج أخرى
search-failed: البحث غير متاح. تحقق من الاتصال أو أعد تحميل الصفحة.
search-needs-script: يحتاج البحث إلى JavaScript. يعرض الأرشيف كل المقالات.
